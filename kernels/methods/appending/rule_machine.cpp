#include "kernels/methods/appending/rule_machine.hpp"

namespace rankwise::detail {
namespace {

// It keeps the start, which the folds read.
class PathlessMachine final : public Machine {
 public:
  explicit PathlessMachine(std::unique_ptr<Machine> machine) : machine_(std::move(machine)) {}

  void start(KeyBuffer& state) override { machine_->start(state); }
  void expand(std::size_t /*depth*/, KeyView /*state*/, Moves& /*moves*/) override {}

 private:
  std::unique_ptr<Machine> machine_;
};

}  // namespace

void repeat_first_machine(Family& family) {
  family.machines.push_back(family.machines.front());
  for (Statistic& statistic : family.statistics) {
    statistic.folds.resize(family.machines.size());
    statistic.folds.back() = statistic.folds.front();
  }
}

MachineType in_code(MachineType type, const Coding& coding) {
  type.sequence = MachineType::Sequence::ascending;
  type.object_of = coding.decode;
  type.path_of = [encode = coding.encode](ObjectView object) {
    Object path;
    encode(object, path);
    return path;
  };
  type.recode = [](std::unique_ptr<TileStream> paths) { return paths; };
  return type;
}

void drop_machines_if_wide(Family& family, std::int64_t most_edges) {
  constexpr std::int64_t kMostEdges = 1 << 20;
  if (most_edges <= kMostEdges) return;
  family.machines.clear();
  for (Statistic& statistic : family.statistics) statistic.folds.clear();
}

void remove_all_paths(Family& family) {
  for (MachineType& type : family.machines) {
    type.make = [make = type.make] { return std::make_unique<PathlessMachine>(make()); };
  }
}

}  // namespace rankwise::detail
