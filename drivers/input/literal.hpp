#pragma once

// Values as programs write them: the lists, dictionaries and calls of Python, Sage, JSON, R,
// Mathematica, MATLAB, GAP and Macaulay2. Nothing is evaluated.
//
// A Literal is only a view of its text, and finds its parts when asked. Readers go down a few
// levels, so they take linear time, and no nesting can exhaust the stack.

#include <cstddef>
#include <initializer_list>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "drivers/input/table.hpp"

namespace rankwise::detail {

// The functions whose value is plain from their arguments, by their simplified names.
inline constexpr std::string_view kMatrixFunctions =
    "array asarray matrix mat tensor matrixform immutablematrix adjacencygraph fromnumpyarray "
    "adjacency";
inline constexpr std::string_view kListFunctions =
    "list tuple dict defaultdict ordereddict vector series adjacencyview edgeview outedgeview "
    "edgedataview outedgedataview";
inline constexpr std::string_view kGraphFunctions =
    "graph digraph multigraph multidigraph poset latticeposet addedgesfrom addweightededgesfrom "
    "addnodesfrom addedges addvertices addedge fromdictoflists fromedgelist";

// Of the first of the marks outside quotes and brackets.
std::size_t find_outside(std::string_view text, std::string_view marks);
// Between those marks, trimmed, and without the empty ones.
std::vector<std::string_view> pieces_of(std::string_view text, std::string_view marks);

class Literal {
 public:
  using Pair = std::pair<Literal, Literal>;

  explicit Literal(std::string_view text);

  std::string_view text() const { return text_; }
  // The bracket that opens a list or a call's arguments; else 0.
  char bracket() const { return open_ == text_.size() ? '\0' : text_[open_]; }
  // `multigraph` for `nx.MultiGraph(...)`. Empty for a list.
  std::string callee() const;
  // In brackets, or such as `c(1, 2)` and `set()`. A dictionary is none.
  bool is_list() const;
  bool is_dictionary() const;
  // Between the brackets.
  std::string_view inside() const;
  std::vector<Literal> items() const;
  // The sides of the first of these marks that stands outside quotes and brackets.
  std::optional<Pair> split_at(std::initializer_list<std::string_view> marks) const;
  // Of a dictionary's item.
  std::optional<Pair> key_and_value() const { return split_at({":", "=>"}); }
  // A string without its quotes and escapes, `2.5` for `np.float64(2.5)`, `1/2` for
  // `Fraction(1, 2)`, and anything else as it stands.
  std::string value() const;

 private:
  std::string_view text_;
  std::size_t open_;
};

// The arguments of nested calls, such as `Graph(matrix(ZZ, [[0]]), loops=True)`, all together.
struct Call {
  explicit Call(Literal whole);

  // Whether one of these functions, with a space between, is called.
  bool calls(std::string_view functions) const;
  std::optional<Literal> option(std::string_view names) const;
  bool is_set(std::string_view names) const;

  std::vector<std::string> callees;
  std::vector<Literal> operands;  // just the literal itself, if it is no call
  std::map<std::string, Literal> options;
};

// A file that holds only literals, perhaps with titles, imports, prompts and assignments.
class Script {
 public:
  struct Statement {
    std::string name;  // that is assigned to, simplified
    Literal value;
  };

  // Nothing for any other file. Two lists on a line are the ends of an edge, such as `(0, 1) (1,
  // 1)`, unless `only_numbers`.
  static std::optional<Script> of(const Text& text, bool only_numbers);

  std::size_t line_of(Literal literal) const;
  // Those of a matrix or a list of lists, or one for each statement. Nothing if they are not rows.
  std::optional<Table> table(const Text& text) const;

  std::vector<Statement> statements;
  std::vector<std::string> remarks;

 private:
  std::shared_ptr<const std::string> code_;
  std::vector<std::size_t> line_ends_;
};

}  // namespace rankwise::detail
