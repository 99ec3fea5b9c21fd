#pragma once

#include <cstddef>
#include <memory>
#include <rankwise/detail/plugin_layout.hpp>
#include <string>
#include <vector>

#include "engine/plugin/library.hpp"
#include "kernels/model/statistic.hpp"

namespace rankwise::detail {

// A loaded plugin, and what its parts need to become statistics of a family.
struct PluginContext {
  std::string file;
  PluginLibrary library;
  int version;  // of plugin_layout.hpp
  // The family's integer parameters, and the plugins' options.
  std::vector<plugin::detail::Parameter> parameters;
  std::size_t table_bytes;
  std::shared_ptr<const std::vector<ArrayStatistic>> arrays = {};  // for its statistics to read

  plugin::detail::ParameterList parameter_list() const {
    return {parameters.data(), static_cast<int>(parameters.size())};
  }
};

}  // namespace rankwise::detail
