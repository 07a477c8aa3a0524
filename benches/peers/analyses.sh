#!/usr/bin/env bash
# Sets sufflet beside Vmatch, GenomeTools and sdsl, for agreement and for speed.
#
# Usage: benches/peers/analyses.sh [pairs] [bottom-up] [index]    (default: all three)
#
#   pairs      maximal pairs and supermaximal repeats of E. coli K-12, from FASTA to output
#   bottom-up  a pass over the suffix tree of the english corpus
#   index      indexing the genomes corpus, which takes the peers minutes
#
# It fails if any answers differ. It needs the corpora of scripts/fetch-corpora.sh, and Debian's
# packages vmatch, genometools, libsdsl-dev and time. SUFFLET names a binary to use as it is.

# shellcheck source=benches/peers/common.sh
source "$(dirname "$0")/common.sh"

# Prints the sorted `length offset offset` of each row of a file, given their columns.
triples() {
    awk -v len="$2" -v a="$3" -v b="$4" '!/^#/ { print $len, ($a < $b ? $a " " $b : $b " " $a) }' "$1" | sort
}

# shellcheck disable=SC2016 # the shell that `race` starts expands these commands
pairs() {
    ln -sf "$SUFFLET_CORPORA/ecoli-k12.fa" k12.fa
    echo "Maximal pairs of E. coli K-12, of 50 bases or more"
    race 5 \
        sufflet '"$SUFFLET" repeats k12.fa --kind pairs --min-len 50' \
        sufflet-1 '"$SUFFLET" repeats k12.fa --kind pairs --min-len 50 --threads 1' \
        vmatch 'mkvtree -db k12.fa -indexname v -dna -tis -suf -lcp -bwt -pl && vmatch -l 50 v' \
        gt 'gt suffixerator -db k12.fa -indexname g -dna -tis -suf -lcp && gt repfind -l 50 -ii g'
    local least
    for least in 50 14; do
        "$SUFFLET" repeats k12.fa --kind pairs --min-len $least | triples - 1 3 5 >ours
        vmatch -l $least v | triples - 1 3 7 >theirs
        agree "pairs of $least or more, Vmatch" ours theirs
        gt repfind -l $least -ii g | triples - 1 3 7 >theirs
        agree "pairs of $least or more, GenomeTools" ours theirs
    done

    # Vmatch prints a supermaximal repeat as the pairs of its occurrences.
    "$SUFFLET" repeats k12.fa --kind supermaximal --positions | cut -f 1,4 | tr '\t' ' ' | sort >ours
    vmatch -supermax -l 20 v | awk '!/^#/ { print $1, $3; print $1, $7 }' | sort -u >theirs
    agree "occurrences of supermaximal repeats of 20 or more, Vmatch" ours theirs
}

bottom_up() {
    # The peer takes a while to build its tree, so both are kept for the next run.
    export SUFFLET_SDSL=$target/peers
    mkdir -p "$SUFFLET_SDSL"
    local source=$root/benches/peers/sdsl_bottom_up.cpp program=$SUFFLET_SDSL/sdsl_bottom_up
    if [[ $source -nt $program ]]; then
        c++ -std=c++17 -O3 -DNDEBUG -march=native -o "$program" "$source" -lsdsl -ldivsufsort -ldivsufsort64
        rm -f "$SUFFLET_SDSL/english.cst"
    fi
    if [[ ! -e $SUFFLET_SDSL/english.cst ]]; then
        "$program" "$SUFFLET_CORPORA/english.txt" english.cst
        mv english.cst "$SUFFLET_SDSL"
    fi
    (cd "$root" && cargo bench --bench suite -- analysis/bottom-up/english --quick)
}

# shellcheck disable=SC2016
index() {
    ln -sf "$SUFFLET_CORPORA/genomes.fa" genomes.fa
    echo "Indexing the genomes corpus: text, suffix array and LCP array"
    race 1 \
        sufflet '"$SUFFLET" index genomes.fa -o genomes.sufflet' \
        sufflet-1 '"$SUFFLET" index genomes.fa -o genomes.sufflet --threads 1' \
        gt 'gt suffixerator -db genomes.fa -indexname gt-index -dna -tis -suf -lcp' \
        mkvtree 'mkvtree -db genomes.fa -indexname mkvtree-index -dna -tis -suf -lcp -pl'
    local files
    for files in genomes.sufflet gt-index mkvtree-index; do
        echo "$files: $(cat "$files"* | wc -c) bytes"
    done
}

(($#)) || set -- pairs bottom-up index
for job; do
    case $job in
    pairs | bottom-up | index) "${job/-/_}" ;;
    *) echo "unknown job $job: use pairs, bottom-up or index" >&2 && exit 2 ;;
    esac
    echo
done
