#pragma once

// The tables and witnesses of a result file; see docs/result-file.md. Readers refuse what does not
// fit the job.

#include <string_view>

#include "engine/file/hdf5.hpp"
#include "engine/result.hpp"

namespace rankwise::detail {

// A count is a uint64 if it fits, and else decimal text.
void set_count(const hdf5::Group& group, const char* name, const BigInt& count);
BigInt get_count(const hdf5::Group& group, const char* name);

void write_histograms(const hdf5::Group& file, const Result& result);
std::vector<Histogram> read_histograms(const hdf5::Group& file, const Job& job);

// Texts of any length take HDF5 a microsecond each, and a stop should not wait for that.
bool pads_witnesses(const Result& result);
void write_findings(const hdf5::Group& file, const Result& result);
Findings read_findings(const hdf5::Group& file, const Job& job);

// Refuses the file with this text.
void require_sound(bool holds, std::string_view otherwise);

}  // namespace rankwise::detail
