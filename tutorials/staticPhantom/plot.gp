reference = real(system("cat run/reference"))

set title "Approach to the steady state of a radial FLASH scan"
set xlabel "frame"
set ylabel "signal, relative to steady state of tube 3"
set yrange [0:*]
set key outside

plot for [name in system("tail -n +2 liquids.csv | cut -d, -f1")] \
    "run/".name."/postProcessing/mri/frames.csv" skip 1 \
    using ($1 + 1):($3/reference) with lines lw 2 title name
