#!/usr/bin/env bash
# Sets `sufflet matches` beside MUMmer 3, E-MEM and Vmatch, on E. coli 536 against K-12.
#
# Usage: benches/peers/matches.sh [agreement] [speed] [repeats]    (default: all three)
#
#   agreement  MEMs, MAMs and MUMs are the same sets as MUMmer's, on the genomes and on repeats
#   speed      the MEMs on both strands, from FASTA to output
#   repeats    inputs on which a search can go quadratic, at two sizes
#
# It fails if any answers differ. It needs the corpora of scripts/fetch-corpora.sh, and Debian's
# packages mummer, e-mem, vmatch and time. SUFFLET names a binary to use as it is.

# shellcheck source=benches/peers/common.sh
source "$(dirname "$0")/common.sh"
ln -s "$SUFFLET_CORPORA/ecoli-k12.fa" k12.fa
ln -s "$SUFFLET_CORPORA/ecoli-536.fa" 536.fa

# Prints MUMmer's format as a sorted set, each row with its query and strand.
as_set() {
    awk '/^>/ { section = $2 " " ($3 == "Reverse" ? "-" : "+"); next } { print section, $1, $2, $3, $4 }' | sort
}

# Prints the rows of `sufflet matches` in that same form.
rows_as_set() {
    awk '{ print $1, $6, $3, $4 + 1, ($6 == "-" ? $2 + $5 : $2 + 1), $5 }' | sort
}

# against_mummer TARGET QUERY MIN_LEN [OUR_FLAG THEIR_FLAG]
against_mummer() {
    local kind ours=("$SUFFLET" matches "$1" "$2" --min-len "$3" --both-strands ${4:+"$4"})
    for kind in mem:-maxmatch mam:-mumreference mum:-mum; do
        mummer "${kind#*:}" -l "$3" -b -c -F ${5:+"$5"} "$1" "$2" 2>/dev/null | as_set >theirs
        "${ours[@]}" --kind "${kind%:*}" | rows_as_set >ours
        agree "$2 against $1, ${kind%:*}${4:+ $4}" ours theirs
        "${ours[@]}" --kind "${kind%:*}" --mummer | as_set >ours
        agree "    and with --mummer" ours theirs
    done
}

# Prints three records that mix pieces of a genome with runs, tandem repeats and unknown bases.
repetitive() {
    awk 'function times(unit, count, all) { while (count-- > 0) all = all unit; return all }
        NR > 1 && NR <= 601 {
            if (NR % 200 == 2) print ">part" NR
            print
            if (NR % 23 == 0) print times("A", NR / 6) "C" times("T", NR / 6)
            if (NR % 31 == 0) print times("GATGCCA", NR / 20) times("N", NR / 10) times("TGGCATC", NR / 30)
        }' "$1"
}

agreement() {
    against_mummer k12.fa 536.fa 20
    repetitive k12.fa >target.fa
    repetitive 536.fa >query.fa
    against_mummer target.fa query.fa 20
    against_mummer target.fa query.fa 14 --acgt -n
}

# shellcheck disable=SC2016 # the shell that `race` starts expands these commands
speed() {
    echo "MEMs of 20 bases or more, on both strands"
    race "${RUNS:-3}" \
        sufflet '"$SUFFLET" matches k12.fa 536.fa --both-strands' \
        sufflet-1 '"$SUFFLET" matches k12.fa 536.fa --both-strands --threads 1' \
        vmatch 'mkvtree -db k12.fa -indexname v -dna -tis -suf -lcp -bwt -bck -sti1 -pl && vmatch -d -p -l 20 -q 536.fa v' \
        e-mem 'e-mem -l 20 -b -c -F -t "$(nproc)" k12.fa 536.fa' \
        mummer 'mummer -maxmatch -l 20 -b -c -F k12.fa 536.fa 2>/dev/null'
    rows_as_set <sufflet.out >ours
    as_set <mummer.out >theirs
    agree MUMmer ours theirs
    # These two shorten or leave out the names of the records.
    cut -d ' ' -f 2,4- theirs | sort >ours
    awk '/^>/ { strand = /Reverse/ ? "-" : "+"; next } NF { print strand, $(NF - 2), $(NF - 1), $NF }' e-mem.out | sort >theirs
    agree E-MEM ours theirs
    awk '!/^#/ { print ($4 == "P" ? "-" : "+"), $3 + 1, ($4 == "P" ? $7 + $1 : $7 + 1), $1 }' vmatch.out | sort >theirs
    agree Vmatch ours theirs
}

# run_of LETTER COUNT
run_of() {
    echo ">$1"
    head -c "$2" /dev/zero | tr '\0' "$1"
}

# shellcheck disable=SC2016
repeats() {
    run_of A 1000000 >a1.fa
    run_of A 4000000 >a4.fa
    run_of T 1000000 >t1.fa
    run_of T 4000000 >t4.fa
    echo "Runs of 1 and 4 million equal bases, forward and reverse, and a genome against itself"
    race 1 \
        forward-1M '"$SUFFLET" matches a1.fa a1.fa --both-strands | wc -l' \
        forward-4M '"$SUFFLET" matches a4.fa a4.fa --both-strands | wc -l' \
        reverse-1M '"$SUFFLET" matches a1.fa t1.fa --both-strands | wc -l' \
        reverse-4M '"$SUFFLET" matches a4.fa t4.fa --both-strands | wc -l' \
        itself '"$SUFFLET" matches k12.fa k12.fa --both-strands | wc -l'
    grep '' {forward,reverse}-?M.out itself.out
}

(($#)) || set -- agreement speed repeats
for job; do
    case $job in
    agreement | speed | repeats) "$job" ;;
    *) echo "unknown job $job: use agreement, speed or repeats" >&2 && exit 2 ;;
    esac
    echo
done
