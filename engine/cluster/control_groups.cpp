#include "engine/cluster/control_groups.hpp"

#include <fstream>
#include <string>

namespace rankwise::detail {

std::vector<std::filesystem::path> control_groups(const std::filesystem::path& membership,
                                                  const std::filesystem::path& mount) {
  std::vector<std::filesystem::path> folders;
  std::ifstream groups(membership);
  std::string id;
  std::string controllers;
  std::string path;
  while (std::getline(groups, id, ':') && std::getline(groups, controllers, ':') &&
         std::getline(groups, path)) {
    folders.push_back(mount / controllers);
    for (const auto& step : std::filesystem::path(path).relative_path())
      folders.push_back(folders.back() / step);
  }
  return folders;
}

}  // namespace rankwise::detail
