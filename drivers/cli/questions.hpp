#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace rankwise::detail {

// Prints the answer to the question in `words` or, if there are none, to each line of standard
// input. A blank line is skipped, unless it has an answer, as the text of an empty object has.
void answer_questions(const std::vector<std::string>& words,
                      const std::function<std::string(std::string_view)>& answer);

}  // namespace rankwise::detail
