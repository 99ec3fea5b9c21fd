#include <fcntl.h>

#include <filesystem>
#include <fstream>
#include <system_error>

#include "drivers/cli/output/streams.hpp"
#include "drivers/cli/pictures/pictures.hpp"
#include "engine/file/disk.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {

void write_picture(const Drawing& drawing, const std::string& name) {
  if (name == "-") return write_out(drawing.document());
  try {
    // A slip of the hand must not put a picture in place of a week's result.
    if (char first = 0;
        std::filesystem::is_regular_file(name) && std::ifstream(name) >> first && first != '<') {
      refuse("{} exists and is not SVG; choose another name for --svg", quote(name));
    }
    write_all(Descriptor(name, O_WRONLY | O_CREAT | O_TRUNC), drawing.document());
  } catch (const std::system_error& error) {
    refuse("cannot write {}: {}; choose another --svg", quote(name), error.code().message());
  }
}

}  // namespace rankwise::detail
