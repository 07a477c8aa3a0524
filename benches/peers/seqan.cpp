// SeqAn's enhanced suffix array, with 32-bit entries in all three tables. See driver.hpp.
#include <seqan/index.h>

#include "driver.hpp"

using Text = seqan::String<unsigned char>;
using Esa = seqan::Index<Text, seqan::IndexEsa<>>;

namespace seqan {
template <> struct SAValue<Esa> { using Type = uint32_t; };
template <> struct Size<Esa> { using Type = uint32_t; };
}

int main(int, char** argv) {
    if (std::string(argv[1]) == "build") {
        Text text = read_file(argv[2]);
        Esa index(text);
        indexRequire(index, seqan::EsaSA());
        indexRequire(index, seqan::EsaLcp());
        indexRequire(index, seqan::EsaChildtab());
        return !save(index, argv[3]);
    }
    Esa index;
    if (!open(index, argv[2], seqan::OPEN_RDONLY)) return 1;
    Text needle;
    auto descend = [&](const std::string& pattern) -> size_t {
        needle = pattern;
        seqan::Iterator<Esa, seqan::TopDown<>>::Type node(index);
        return goDown(node, needle) ? countOccurrences(node) : 0;
    };
    auto bisect = [&](const std::string& pattern) -> size_t {
        needle = pattern;
        auto range = equalRangeSAIterator(indexText(index), indexSA(index), needle);
        return range.i2 - range.i1;
    };
    time_counts(argv[3], argv[4], descend, bisect);
}
