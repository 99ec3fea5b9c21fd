#pragma once

#include <cstddef>
#include <rankwise/detail/plugin_layout.hpp>
#include <string>
#include <vector>

#include "engine/plugin/library.hpp"

namespace rankwise::detail {

// A loaded plugin, and what its parts need to become statistics of a family.
struct PluginContext {
  std::string file;
  PluginLibrary library;
  // The family's integer parameters, and the plugins' options.
  std::vector<plugin::detail::Parameter> parameters;
  std::size_t table_bytes;

  plugin::detail::ParameterList parameter_list() const {
    return {parameters.data(), static_cast<int>(parameters.size())};
  }
};

}  // namespace rankwise::detail
