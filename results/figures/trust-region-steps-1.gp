reset
set encoding utf8
set title "Group 1"
set xlabel "radius"
set ylabel "share of the optimal decrease"
set key outside right top Left reverse samplen 2.5
set grid lc rgb '#dddddd' lw 0.6 dt 1
set border 3 lc rgb '#555555'
set tics nomirror out scale 0.6,0.3
set format '%g'
set logscale x
set terminal svg size 760,440 dynamic noenhanced font 'sans-serif,13' background '#ffffff'
set output 'trust-region-steps-1.svg'
plot 'trust-region-steps-1.dat' index 0 with linespoints lc rgb '#0072B2' lw 1.8 dt 1 pt 7 ps 0.55 title "a1", \
  'trust-region-steps-1.dat' index 1 with linespoints lc rgb '#D55E00' lw 1.8 dt 1 pt 5 ps 0.55 title "a2_printed", \
  'trust-region-steps-1.dat' index 2 with linespoints lc rgb '#009E73' lw 1.8 dt 1 pt 9 ps 0.55 title "a2_tabulated", \
  'trust-region-steps-1.dat' index 3 with linespoints lc rgb '#E69F00' lw 1.8 dt 1 pt 13 ps 0.55 title "a3", \
  'trust-region-steps-1.dat' index 4 with linespoints lc rgb '#CC79A7' lw 1.8 dt 1 pt 11 ps 0.55 title "a4_first", \
  'trust-region-steps-1.dat' index 5 with linespoints lc rgb '#56B4E9' lw 1.8 dt 1 pt 6 ps 0.55 title "a3_a4"
set terminal pdfcairo size 16cm,9.26316cm noenhanced font 'sans-serif,10' linewidth 0.8
set output 'trust-region-steps-1.pdf'
replot
unset output
