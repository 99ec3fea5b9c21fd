#include "drivers/input/line_input.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <filesystem>
#include <system_error>
#include <utility>

#include "drivers/input/line_reader.hpp"
#include "drivers/input/text.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {

LineInput open_lines(const std::string& path) {
  const Text whole{.name = path == "-" ? "standard input" : quote(path), .lines = {}};
  std::shared_ptr<const Descriptor> file;
  try {
    if (path != "-") file = std::make_shared<const Descriptor>(path, O_RDONLY);
  } catch (const std::system_error& error) {
    refuse("cannot read {}: {}", whole.name, error.code().message());
  }
  const auto reader = std::make_shared<LineReader>(file ? int{*file} : STDIN_FILENO);
  LineInput input{.name = whole.name,
                  .read = [file, reader, whole, has_begun = false](std::string& text) mutable {
                    bool has_more = false;
                    try {
                      has_more = reader->next_lines(text);
                    } catch (const Error& error) {
                      whole.refuse_at(0, "{}", error.what());
                    }
                    if (!text.empty() && !std::exchange(has_begun, true))
                      refuse_archives(whole, text);
                    return has_more;
                  }};
  std::error_code ignored;
  try {
    if (file && std::filesystem::is_regular_file(path, ignored) && reader->is_verbatim() &&
        !reader->is_packed()) {
      input.path = path;
    }
  } catch (const Error& error) {
    whole.refuse_at(0, "{}", error.what());
  }
  return input;
}

}  // namespace rankwise::detail
