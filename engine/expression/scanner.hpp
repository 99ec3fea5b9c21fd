#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace rankwise::detail::expression {

// Reads an expression a token at a time. A token is a word of letters, digits and underscores, a
// real number, an operator, or any other single character; at the end it is empty.
class Scanner {
 public:
  explicit Scanner(std::string_view text) : text_(text) { scan_from(0); }

  std::string_view token() const { return token_; }
  std::size_t position() const { return start_; }
  bool at_number() const;
  bool at_real() const;
  bool at_word() const;

  std::string_view take();
  bool accept(std::string_view token);
  void expect(std::string_view token);
  // Moves to the `for` that ends the argument at hand. A `for` where a name could stand is a name.
  bool find_loop();
  // The text up to the parenthesis that closes one already taken, which becomes the next token.
  std::string_view take_literal();
  // From there to the end of the last token taken.
  std::string_view since(std::size_t position) const {
    return text_.substr(position, taken_end_ - position);
  }

  // These show the text with a caret.
  [[noreturn]] void refuse_at(std::size_t position, std::string_view problem) const;
  [[noreturn]] void refuse_token(std::string_view expected) const;

 private:
  void scan_from(std::size_t position);

  std::string_view text_;
  std::string_view token_;
  std::size_t start_ = 0;
  std::size_t taken_end_ = 0;
};

}  // namespace rankwise::detail::expression
