# The middle slice at peak flow, with the head at the top. Allrun sets `size`.
nRead = word(size, 1) + 0
nPhase = word(size, 2) + 0
nSlices = word(size, 3) + 0
slice(scan, name) = sprintf("'%s/postProcessing/mri/images/%s.nii' binary skip=%d array=(%d,%d) format='%%float' transpose", \
    scan, name, 352 + 4*nRead*nPhase*(nSlices + nSlices/2), nPhase, nRead)

set terminal pngcairo size 1100,940 font ',11'
set multiplot layout 2,3 margins 0.01,0.88,0.01,0.95 spacing 0.01,0.04
set size ratio -1
set autoscale fix
unset xtics
unset ytics
unset key
set palette grey
titles = "'Breath held' 'Breathing freely' 'With a navigator'"
do for [name in 'magnitude velocity_read'] {
    if (name eq 'magnitude') {
        set cbrange [0:0.06]
        set cblabel 'magnitude (M0)'
    } else {
        set cbrange [-0.5:0.5]
        set cblabel 'velocity towards the head (m/s)'
    }
    do for [n = 1:3] {
        set title (name eq 'magnitude' ? word(titles, n) : '')
        if (n == 3) { set colorbox } else { unset colorbox }
        eval 'plot '.slice(word('held free navigator', n), name).' with image'
    }
}
unset multiplot
