// The command line that layouts.py expects of a library:
//
//   PROGRAM build TEXT INDEX
//   PROGRAM count INDEX PATTERNS LENGTH
//
// PATTERNS holds patterns of LENGTH bytes, end to end. `count` prints the sum of their counts and
// the nanoseconds a pattern of the fastest of three passes.
#pragma once

#include <algorithm>
#include <chrono>
#include <fstream>
#include <iostream>
#include <iterator>
#include <limits>
#include <string>
#include <vector>

inline std::string read_file(const char* path) {
    std::ifstream file(path, std::ios::binary);
    return {std::istreambuf_iterator<char>(file), {}};
}

// Times each of the ways that a library has to count, and reports the fastest.
template <class... Count>
void time_counts(const char* path, const char* length, Count... counts) {
    const std::string all = read_file(path);
    std::vector<std::string> patterns;
    for (size_t start = 0; start < all.size(); start += std::stoul(length)) {
        patterns.push_back(all.substr(start, std::stoul(length)));
    }
    size_t sum = 0;
    double best = std::numeric_limits<double>::infinity();
    auto pass = [&](auto count) {
        const auto start = std::chrono::steady_clock::now();
        size_t own_sum = 0;
        for (const std::string& pattern : patterns) own_sum += count(pattern);
        const std::chrono::duration<double, std::nano> time = std::chrono::steady_clock::now() - start;
        if (time.count() < best) best = time.count(), sum = own_sum;
    };
    for (int round = 0; round < 3; round++) (pass(counts), ...);
    std::cout << sum << ' ' << best / patterns.size() << '\n';
}
