set multiplot layout 1,3 title "The paper's settings: dG of degree 2 and RK5(4)"

set title "Error of My at 80 cm/s"
set xlabel "cells"
set logscale xy
set xrange [12:340]
set xtics 16, 2
set format y "%.0e"
set key bottom left
plot for [column = 2:4] "run/convergence.csv" using 1:column with linespoints pt 7 title columnheader, \
    [16:256] 2e3/x**3 with lines dt 2 lc "black" title "third order"

set title "Step size at 200 cm/s"
set xlabel "time (ms)"
set ylabel "microseconds"
unset logscale
set xrange [0:*]
set yrange [0:*]
set xtics 1
set format y
plot "run/paper200/postProcessing/mri/steps.csv" skip 1 using (1e3*$2):(1e6*$3) with fsteps notitle

set title "My near the inflow at 160 cm/s"
set xlabel "z (mm)"
unset ylabel
set xrange [-15:-7]
set yrange [-0.16:0.16]
set xtics 2
set key top left reverse Left samplen 2 box
plot "run/noPenalty.csv" skip 1 using 1:3 with lines lw 3 lc 3 title "no penalty", \
    "run/paper160.csv" skip 1 using 1:3 with lines lc 7 title "5e-4", \
    "" skip 1 using 1:6 with points pt 7 ps 0.5 lc "black" title "exact"
