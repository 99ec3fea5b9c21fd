#pragma once

// Times the engine's own pipeline on one thread: tiles, statistics, filter and histogram.

#include <benchmark/benchmark.h>

#include <string>
#include <string_view>

#include "engine/aggregate/tally.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail {

// From a title such as "dyck 17".
Family family_titled(std::string_view title);

// One iteration visits the whole family. Returns the last tally.
Tally time_whole_family(benchmark::State& state, const Family& family, const Job& job);
// Each iteration visits a stretch somewhere else in the family.
void time_stretches(benchmark::State& state, const Family& family, const Job& job);

// Adds the column `per_object`.
void report_objects(benchmark::State& state, std::uint64_t objects);

// Registers `name/SET` for each vector instruction set; `time` runs with that set in use.
void register_for_each_set(const std::string& name,
                           const std::function<void(benchmark::State&)>& time);
void register_once(const std::string& name, const std::function<void(benchmark::State&)>& time);

// The groups of rows, a file each.
void register_versus();
void register_catalog();
void register_filters();
void register_plugins();

}  // namespace rankwise::detail
