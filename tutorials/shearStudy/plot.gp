rows(snr, marker) = sprintf("< grep '^[^,]*,%s,lumen0,%s,' run/study.csv", snr, marker)
levels = "80 20 10"

set multiplot layout 1,2 title "Ascending limb of the arch: mean and standard deviation of 20 seeds"
set xlabel "voxel (mm)"
set xrange [0:2.2]
set yrange [0:*]
set offsets 0, 0, graph 0.1, 0
set key bottom left

do for [panel in "wallShearStress peakVelocity"] {
    set ylabel (panel eq "peakVelocity" ? "peak velocity (m/s)" : "mean wall shear stress (Pa)")
    plot rows("80", panel) using 1:7 with lines lw 2 lc "black" title "CFD", \
        for [n = 1:3] rows(word(levels, n), panel) using ($1 + 0.02*(n - 2)):5:6 \
        with yerrorlines pt 7 lw 1.5 lc n title "MRI, SNR ".word(levels, n)
}
