#include "kernels/tiles/instruction_set.hpp"

#include <hwy/targets.h>

#include <algorithm>
#include <cctype>

#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

struct Target {
  std::string name;
  std::int64_t bit;
};

std::string name_of(std::int64_t target) {
  if (target == HWY_AVX3) return "avx512";
  if (target == HWY_AVX3_DL) return "avx512-vbmi";
  // Which of its two portable targets Highway takes depends on the compiler.
  if (target == HWY_EMU128) return "scalar";
  std::string name = hwy::TargetName(target);
  for (char& letter : name) letter = static_cast<char>(std::tolower(letter));
  return name;
}

const std::vector<Target>& targets() {
  static const std::vector<Target> all = [] {
    std::vector<Target> found;
    for (const std::int64_t bit : hwy::SupportedAndGeneratedTargets()) {
      found.push_back({name_of(bit), bit});
    }
    return found;
  }();
  return all;
}

}  // namespace

const std::vector<std::string>& instruction_sets() {
  static const std::vector<std::string> names = names_of(targets());
  return names;
}

std::string current_instruction_set() {
  return name_of(hwy::SupportedAndGeneratedTargets().front());
}

void use_instruction_set(std::string_view name) {
  if (name == "emu128") name = "scalar";
  hwy::SetSupportedTargetsForTest(find_named(targets(), name, "instruction set").bit);
}

}  // namespace rankwise::detail
