#include "kernels/methods/merging/path_counts.hpp"

#include <istream>
#include <ostream>
#include <utility>

namespace rankwise::detail {
namespace {

class BareMachine final : public Automaton {
 public:
  explicit BareMachine(const MachineType& type) : machine_(type.make()) {}

  void start(KeyBuffer& state) override { machine_->start(state); }
  void expand(std::size_t depth, KeyView state, Successors& successors) override {
    moves_.clear();
    machine_->expand(depth, state, moves_);
    if (moves_.is_object) successors.accept(0);
    for (std::size_t i = 0; i < moves_.size(); ++i) {
      successors.targets.append(moves_.target(i));
      successors.add(0);
    }
  }

 private:
  std::unique_ptr<Machine> machine_;
  Moves moves_;
};

void save_number(std::ostream& out, std::uint64_t number) {
  out.write(reinterpret_cast<const char*>(&number), sizeof number);
}
std::uint64_t restore_number(std::istream& in) {
  std::uint64_t number = 0;
  in.read(reinterpret_cast<char*>(&number), sizeof number);
  return number;
}

void save_bytes(std::ostream& out, std::string_view bytes) {
  save_number(out, bytes.size());
  out << bytes;
}
std::string restore_bytes(std::istream& in) {
  std::string bytes(restore_number(in), '\0');
  in.read(bytes.data(), std::ssize(bytes));
  return bytes;
}

}  // namespace

PathCounter::PathCounter(AutomatonMaker make, bool has_labels, MergeResources resources)
    : levels_(std::move(make), has_labels, std::move(resources)), polynomials_(has_labels) {}

std::size_t PathCounter::bytes_of_counts() const {
  constexpr std::size_t kBytesOfCount = 256;  // with the copy that the caller makes
  return counts_.size() * kBytesOfCount;
}

void PathCounter::advance() {
  if (!levels_.expand()) return;
  for (const auto& [state, label, values] : levels_.endings()) {
    std::vector<std::int64_t> bin = values;
    bin.push_back(
        static_cast<std::int64_t>(static_cast<std::uint64_t>(label) +
                                  static_cast<std::uint64_t>(polynomials_.lowest(state))));
    for (std::size_t term = 0; term < polynomials_.terms(state); ++term) {
      if (term > 0) ++bin.back();
      if (const BigInt paths = polynomials_.coefficient(state, term); paths != 0)
        counts_[bin] += paths;
      if (term % 1024 == 1023) levels_.reserve(bytes_of_counts() + polynomials_.bytes());
    }
    if (state % 1024 == 0) levels_.reserve(bytes_of_counts() + polynomials_.bytes());
  }
  polynomials_.follow(levels_, bytes_of_counts());
  levels_.descend();
  levels_.reserve(bytes_of_counts() + polynomials_.bytes());
}

void PathCounter::save(std::ostream& out) const {
  save_number(out, levels_.depth());
  save_number(out, levels_.size());
  for (std::size_t i = 0; i < levels_.size(); ++i) save_bytes(out, levels_.state(i));
  polynomials_.save(out, levels_.size());
  save_number(out, counts_.size());
  for (const auto& [bin, count] : counts_) {
    save_number(out, bin.size());
    for (const std::int64_t value : bin) save_number(out, value);
    save_bytes(out, count.get_str());
  }
}

void PathCounter::restore(std::istream& in) {
  const std::size_t depth = restore_number(in);
  StateTable states;
  for (std::size_t left = restore_number(in); left > 0; --left) states.number_of(restore_bytes(in));
  polynomials_.restore(in, states.size());
  levels_.restore(depth, std::move(states));
  for (std::size_t left = restore_number(in); left > 0; --left) {
    std::vector<std::int64_t> bin(restore_number(in));
    for (std::int64_t& value : bin) value = static_cast<std::int64_t>(restore_number(in));
    counts_[bin] = BigInt(restore_bytes(in));
  }
}

std::optional<BigInt> count_paths(const MachineType& type, std::size_t most_bytes) {
  try {
    PathCounter counter([&] { return std::make_unique<BareMachine>(type); }, false,
                        {.bytes = most_bytes});
    while (!counter.is_done()) counter.advance();
    return counter.counts().empty() ? BigInt(0) : counter.counts().begin()->second;
  } catch (const CannotMerge&) {
    return std::nullopt;
  }
}

}  // namespace rankwise::detail
