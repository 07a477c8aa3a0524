// sdsl's compressed suffix tree cst_sct3, with its default parameters. See driver.hpp.
#include <sdsl/suffix_trees.hpp>

#include "driver.hpp"

int main(int, char** argv) {
    sdsl::cst_sct3<> tree;
    if (std::string(argv[1]) == "build") {
        sdsl::construct(tree, argv[2], 1);
        return !sdsl::store_to_file(tree, argv[3]);
    }
    if (!sdsl::load_from_file(tree, argv[2])) return 1;
    time_counts(argv[3], argv[4], [&](const std::string& pattern) {
        return sdsl::count(tree, pattern.begin(), pattern.end());
    });
}
