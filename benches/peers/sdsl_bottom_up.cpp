// A bottom-up pass over sdsl's cst_sct3, the peer of the benchmark `analysis/bottom-up`.
//
//   sdsl_bottom_up TEXT TREE   builds the tree of TEXT and saves it as TREE
//   sdsl_bottom_up TREE        prints its inner nodes, the sum of their depths, and the pass's
//                              nanoseconds, which leave out the loading
#include <chrono>
#include <cstdint>
#include <iostream>

#include <sdsl/suffix_trees.hpp>

int main(int argc, char** argv) {
    sdsl::cst_sct3<> tree;
    if (argc == 3) {
        sdsl::construct(tree, argv[1], 1);
        return sdsl::store_to_file(tree, argv[2]) ? 0 : 1;
    }
    if (argc != 2 || !sdsl::load_from_file(tree, argv[1])) {
        std::cerr << "usage: sdsl_bottom_up [TEXT] TREE\n";
        return 2;
    }
    std::uint64_t nodes = 0, depths = 0;
    const auto start = std::chrono::steady_clock::now();
    for (auto node = tree.begin_bottom_up(), end = tree.end_bottom_up(); node != end; ++node) {
        if (!tree.is_leaf(*node)) {
            nodes += 1;
            depths += tree.depth(*node);
        }
    }
    const std::chrono::nanoseconds time = std::chrono::steady_clock::now() - start;
    std::cout << nodes << ' ' << depths << ' ' << time.count() << '\n';
}
