reset
set encoding utf8
set title "The trap: four pieces meet at the start"
set xlabel "x₁"
set ylabel "x₂"
set key outside right top Left reverse samplen 2.5
set grid lc rgb '#dddddd' lw 0.6 dt 1
set border 3 lc rgb '#555555'
set tics nomirror out scale 0.6,0.3
set format '%g'
set contour
unset surface
set cntrparam levels discrete 1.0*-0.82875,1.0*-0.6575,1.0*-0.48125,1.0*-0.2975,1.0*-0.0925,1.0*0.12625,1.0*0.375,1.0*0.6575,1.0*0.9675,1.0*1.3025,1.0*1.66375,1.0*2.045,1.0*2.62875
set table $levels
splot 'trap.dat' index 3
unset table
set clip two
unset grid
set xrange [-0.3:0.3]
set yrange [-0.5:1.4]
set label 'r-mu stays here' at 0,1 point pt 6 ps 2 offset 1.5,0.3 front
set terminal svg size 760,440 dynamic noenhanced font 'sans-serif,13' background '#ffffff'
set output 'trap.svg'
plot $levels with lines lc rgb '#c4c4c4' lw 0.8 notitle, \
  'trap.dat' index 0 with linespoints lc rgb '#0072B2' lw 1.8 dt 1 pt 7 ps 0.55 title "r-alpha", \
  'trap.dat' index 1 with linespoints lc rgb '#D55E00' lw 1.8 dt 1 pt 5 ps 0.55 title "r0", \
  'trap.dat' index 2 with linespoints lc rgb '#009E73' lw 1.8 dt 1 pt 9 ps 0.55 title "r-mu"
set terminal pdfcairo size 16cm,9.26316cm noenhanced font 'sans-serif,10' linewidth 0.8
set output 'trap.pdf'
replot
unset output
