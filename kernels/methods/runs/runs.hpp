#pragma once

// Makes any recursive order fast, by replaying its successor. Such an order spends long *runs* on a
// small part of the object, and the same runs come again and again beside other fixed parts. In
// cool-lex order, every Dyck word that starts 1101 goes on in the same way until a step reaches
// past that window. So the successor walks each run once, into a table. From then on the table is
// copied into tiles, and the successor only steps from one run to the next.
//
// A rule splits an object into the fixed part and the middle. A run starts at the order's first
// object or after another run, and lasts while the fixed part stays and no object ends it. The rule
// must guarantee two things:
//   - a run's first middle and context decide all of its middles;
//   - a symbol of the family's code that changes within a run depends on the middle alone.

#include <functional>
#include <memory>
#include <string_view>

#include <utility>
#include <vector>
#include "kernels/model/family.hpp"

namespace rankwise::detail {

// The object is front + middle + back. With an alphabet, which needs a code that is the object
// itself, the middle's symbol s stands for alphabet[s].
struct RunFrame {
  Object front;
  Object middle;
  Object back;
  Object alphabet;
  Symbol context = 0;  // what the run must know of the fixed part
  bool ends_run = false;

  // With no alphabet.
  void split(ObjectView object, std::size_t middle_start, std::size_t middle_end);
  // Replaces the middle's numbers by their places among its distinct values.
  void standardize();
  bool continues(const RunFrame& before) const {
    return !before.ends_run && front == before.front && back == before.back &&
           alphabet == before.alphabet;
  }
};

// For a successor that knows more than its object shows, such as directions.
class RunCursor : public Cursor {
 public:
  // From the first object of a run to its last, whose fixed part starts with so many numbers.
  virtual void end_run(ObjectView last, std::size_t front) = 0;
};

struct RunRule {
  std::function<void(ObjectView, RunFrame&)> split;
  // Either of these spares an unranking after each run. The first is for a successor that can start
  // from any object, and the second starts at a rank.
  std::function<std::unique_ptr<Cursor>(const Object&)> cursor_at = {};
  std::function<std::unique_ptr<RunCursor>(const BigInt&)> run_cursor = {};
};

// All the distinct runs together should hold about so many objects.
using RunRuleMaker = std::function<RunRule(double objects)>;

// Gives the ranked order of that name its tiles, if the family's code is short enough for vectors.
// Its symbols must be below 255, unless every frame has an alphabet.
void replay_runs(Family& family, std::string_view order, RunRuleMaker make_rule,
                 bool has_alphabets = false);

template <Successor Stepper>
std::unique_ptr<Cursor> cursor_of(Stepper successor) {
  return std::make_unique<SuccessorCursor<Stepper>>(std::move(successor));
}

// For RunRule::run_cursor, from a successor that has end_run().
template <Successor Stepper>
std::unique_ptr<RunCursor> run_cursor_of(Stepper successor) {
  class Ending final : public RunCursor {
   public:
    explicit Ending(Stepper start) : successor_(std::move(start)) {}
    std::optional<ObjectView> next() override {
      ended_ = ended_ || (std::exchange(started_, true) && !successor_.next());
      return ended_ ? std::nullopt : std::optional(successor_.object());
    }
    void end_run(ObjectView last, std::size_t front) override { successor_.end_run(last, front); }

   private:
    Stepper successor_;
    bool started_ = false;
    bool ended_ = false;
  };
  return std::make_unique<Ending>(std::move(successor));
}

// For RunRule::cursor_at. The successor's constructor takes these arguments, and then the object.
template <Successor Stepper, class... Arguments>
auto cursor_from_object(Arguments... arguments) {
  return [=](const Object& object) { return cursor_of(Stepper(arguments..., object)); };
}

// The greatest width up to `most` whose runs hold no more than so many objects, but at least 1.
std::size_t widest_window(std::size_t most, double objects,
                          const std::function<double(std::size_t)>& held_by);

// How many words of each length, from 0, take symbol i at most copies[i] times.
std::vector<double> words_by_length(ObjectView copies);

// For a cool-lex order, whose step reads and moves nothing past the symbol after the first ascent.
void split_for_shifts(std::size_t width, ObjectView word, RunFrame& frame);

}  // namespace rankwise::detail
