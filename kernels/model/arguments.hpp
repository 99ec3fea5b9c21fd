#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "kernels/tiles/column.hpp"

namespace rankwise::detail {

struct Parameter {
  enum class Kind : std::uint8_t { integer, integer_list, input };

  std::string name;  // lower case; an integer parameter has this name in expressions
  std::string definition;
  Bounds bounds;  // of the integer, or of each in the list
  // "blocks" makes it the optional `--blocks K`. The others are required, in their order.
  std::string flag = {};
  Kind kind = Kind::integer;

  // `N`, `D,D,...` or `--blocks K`.
  std::string synopsis() const;
};

// What users keep in a file, such as weights or a graph. The parameter's name says which.
struct Input {
  std::string typed;
  // In the one plain form that the family parses. It is hashed, and saved with a result.
  std::string content;
  bool from_file = false;  // else `typed` says all: `3,1,4` or `grid:4x4`
};

// Files are the drivers' business. Without a reader, what was typed is the content.
using InputReader = std::function<Input(const Parameter&, const std::string& typed)>;

// Values for a family's parameters.
class Arguments {
 public:
  using Value = std::variant<std::int64_t, std::vector<std::int64_t>, Input>;
  struct Argument {
    Parameter parameter;
    Value value;
  };
  using Flags = std::map<std::string, std::string, std::less<>>;

  static Arguments parse(const std::vector<Parameter>& parameters,
                         const std::vector<std::string>& required, const Flags& flags,
                         const InputReader& reader = {});
  // From text such as "8 --blocks 3". A word in single quotes may hold spaces.
  static Arguments parse(const std::vector<Parameter>& parameters, std::string_view typed,
                         const InputReader& reader = {});

  std::int64_t integer(std::string_view name) const;
  std::optional<std::int64_t> optional_integer(std::string_view name) const;
  const std::vector<std::int64_t>& integers(std::string_view name) const;
  // Null if it is optional and absent.
  const Input* input(std::string_view name) const;

  const std::vector<Argument>& all() const { return arguments_; }
  // Canonical, so equal arguments have equal text. A file's name decides nothing: it is `<graph>`.
  std::string text() const { return words(false); }
  std::string as_typed() const { return words(true); }

 private:
  std::string words(bool with_file_names) const;
  const Value* find(std::string_view name) const;
  const Value& required(std::string_view name) const;

  std::vector<Argument> arguments_;
};

}  // namespace rankwise::detail
