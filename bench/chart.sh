#!/bin/sh
# Draws the default back end's ratios to the baselines, as SVG.
# Usage: chart.sh < TABLES    The tables are what the sections streams and lanes print.
set -eu
points=$(mktemp)
trap 'rm -f "$points"' EXIT

# Each table becomes a block of its title and then rows of a name, its place and its ratio. A name
# takes the first 22 columns, and the ratio is the first of a row's last numbers, which are one for
# each back end. Only the tables of batches have every register, so the places come from those.
awk -v OFS='\t' '
    /Gbit\/s/ { title[++tables] = substr($0, 1, index($0, ":") - 1); next }
    /^register/ { backends = split(substr($0, index($0, "library") + 7), names) - (/limit/ ? 1 : 0); next }
    NF > backends {
        name = substr($0, 1, 22)
        sub(/ +$/, "", name)
        ratio[tables, name] = $(NF - backends + 1)
        if (title[tables] ~ /lanes/ && !(name in place)) { place[name] = ++places; named[places] = name }
    }
    END {
        for (t = 1; t <= tables; t++) {
            print title[t], title[t], title[t]
            for (p = 1; p <= places; p++)
                print named[p], p, (t, named[p]) in ratio ? ratio[t, named[p]] : "NaN"
            print "\n"
        }
    }' >"$points"

gnuplot <<EOF
set terminal svg size 760,520 font "sans-serif,13" background "white" noenhanced
set datafile separator tab
set key above horizontal reverse Left
set border 1
set xlabel "speed over that of C compiled for the one register"
set logscale x 2
set xrange [0.7:20]
set xtics nomirror (1, 1.5, 2, 3, 4, 6, 8, 12, 16)
set ytics scale 0
stats "$points" index 0 using 2 skip 1 nooutput
set yrange [STATS_max + 0.7:0.3]
set grid xtics ytics linetype 1 linecolor "#e4e4e4"
set arrow from 1, graph 0 to 1, graph 1 nohead linecolor "black"
colors = "#d55e00 #0072b2 #009e73 #cc79a7"
shapes = "7 5 9 13"
plot "$points" index 1 using (NaN):2:ytic(1) notitle, \\
    for [i = 0:3] "" index i using 3:(\$2 + (i - 1.5) / 7) title columnheader(1) \\
    pointtype int(word(shapes, i + 1)) pointsize 0.7 linecolor rgb word(colors, i + 1)
EOF
