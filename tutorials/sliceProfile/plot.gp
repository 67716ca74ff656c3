speeds = "0 40 80 120 160 200"

set multiplot layout 1,3 title "After a 90 degree pulse, at 0 to 200 cm/s: blochFoam (lines) and exact (dots)"
set xlabel "z (mm)"
set xrange [-8:14]
set yrange [-1.05:1.05]

do for [axis = 1:3] {
    set title word("Mx My Mz", axis)
    if (axis == 3) { set key bottom left } else { unset key }
    plot for [i = 1:6] "run/speed".word(speeds, i).".csv" skip 1 using 1:1 + axis \
            with lines lc i title word(speeds, i), \
        for [i = 1:6] "run/speed".word(speeds, i).".csv" skip 1 every 16 using 1:4 + axis \
            with points lc i pt 7 ps 0.5 notitle
}
