#include "engine/cluster/control_groups.hpp"

#include <algorithm>
#include <fstream>
#include <string>

#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

// Version 1 may list its controllers as "cpuacct,cpu", and mount them as "cpu,cpuacct".
std::filesystem::path folder_of(const std::string& controllers,
                                const std::filesystem::path& mount) {
  if (controllers.find(',') != std::string::npos) {
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator(mount, ignored)) {
      const std::string name = entry.path().filename();
      if (std::ranges::is_permutation(split(name, ','), split(controllers, ',')))
        return entry.path();
    }
  }
  return mount / controllers;
}

}  // namespace

std::vector<std::filesystem::path> control_groups(const std::filesystem::path& membership,
                                                  const std::filesystem::path& mount) {
  std::vector<std::filesystem::path> folders;
  std::ifstream groups(membership);
  std::string id;
  std::string controllers;
  std::string path;
  while (std::getline(groups, id, ':') && std::getline(groups, controllers, ':') &&
         std::getline(groups, path)) {
    folders.push_back(folder_of(controllers, mount));
    for (const auto& step : std::filesystem::path(path).relative_path())
      folders.push_back(folders.back() / step);
  }
  return folders;
}

}  // namespace rankwise::detail
