#include "drivers/cli/questions.hpp"

#include <unistd.h>

#include "drivers/cli/output/streams.hpp"
#include "drivers/input/line_reader.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

// A spreadsheet puts quotes around a cell that holds commas, and doubles those within it.
std::string unquoted(std::string_view text) {
  if (text.size() < 2 || text.front() != '"' || text.back() != '"') return std::string(text);
  std::string cell;
  for (std::size_t i = 1; i + 1 < text.size(); ++i) {
    if (text[i] == '"' && (text[++i] != '"' || i + 1 == text.size())) return std::string(text);
    cell += text[i];
  }
  return std::string(trim(cell));
}

}  // namespace

void answer_questions(const std::vector<std::string>& words,
                      const std::function<std::string(std::string_view)>& answer) {
  if (!words.empty() && words != std::vector<std::string>{"-"}) {
    print("{}\n", answer(trim(join(words, " "))));
    return;
  }
  LineReader input(STDIN_FILENO, flush_out);
  while (const std::optional<std::string> line = input.next()) {
    const std::string question = unquoted(trim(*line));

    std::string reply;
    try {
      reply = answer(question);
    } catch (const Error& error) {
      if (question.empty()) continue;
      throw Error(error.status(), fmt::format("line {}: {}", input.line_number(), error.what()));
    }
    print("{}\n", reply);
  }
}

}  // namespace rankwise::detail
