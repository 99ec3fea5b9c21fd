#pragma once

#include <string>

namespace rankwise::detail {

struct PluginLibrary {
  void* handle;  // from dlopen, and never closed: a straggling thread may be inside
  std::string hash;
};

// Loads a shared library, or a C++ file through the cache of compiled ones.
PluginLibrary open_plugin(const std::string& file);

// Compiles as that does, but for this value of -march.
void build_plugin(const std::string& file, const std::string& library,
                  const std::string& processor);

}  // namespace rankwise::detail
