#pragma once

// Runs the built program, or any other, as a user would: in a process of its own, with no shell.

#include <gtest/gtest.h>
#include <sys/types.h>

#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace rankwise::detail {

using Words = std::vector<std::string>;

// Splits at spaces; 'single quotes' keep a word together.
Words words(const std::string& line);
Words lines_of(const std::string& text);
std::string read_file(const std::filesystem::path& path);
void write_file(const std::filesystem::path& path, std::string_view bytes);
// False if it still does not hold after a minute.
bool eventually(const std::function<bool()>& holds);

struct Launch {
  Words command;  // the first word is looked up in PATH
  std::string input = {};
  std::map<std::string, std::string> environment = {};  // added to the test's own
  bool private_network = false;                         // loopback only, where that is permitted
  std::function<void()> prepare = {};  // runs in the child, just before the command
};

// The built program, with these arguments.
Launch program(const std::string& arguments, std::string input = {});
// Whether the launcher that CMake found is Open MPI's, and not MPICH's.
bool has_open_mpi();
// Each command on a rank of its own. When mpirun ends a job, the ranks get no time to save, unless
// OMPI_MCA_odls_base_sigkill_timeout gives them some seconds.
Launch mpirun(const std::vector<Launch>& ranks);
Launch mpirun(int ranks, const Launch& each);

struct Ended {
  int status = 0;  // 128 + the signal, if one ended it
  std::string out;
  std::string err;
};
std::ostream& operator<<(std::ostream& stream, const Ended& ended);

// Whether it has this status, printed no data, and said `message` on standard error.
testing::AssertionResult complained(const Ended& ended, int status, std::string_view message);

// Stops its process at the latest when it is destroyed, or when the test program dies.
class Process {
 public:
  Process(const Launch& launch, const std::filesystem::path& folder);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  pid_t id() const { return id_; }
  std::vector<pid_t> children() const;
  bool running();
  void signal(int number);
  // What it has written so far.
  std::string out() const;
  std::string err() const;
  // Fails the test if it takes over a minute.
  Ended wait();

 private:
  void stop();

  int out_;
  int err_;
  pid_t id_ = 0;
  std::optional<int> status_;
};

// Commands run in a scratch folder that lasts for one test.
class ProgramTest : public testing::Test {
 protected:
  ProgramTest();
  ~ProgramTest() override;

  std::filesystem::path path(const std::string& name) const { return folder_ / name; }
  Process start(const Launch& launch) const { return {launch, folder_}; }
  Ended run(const Launch& launch) const { return start(launch).wait(); }
  Ended run(const std::string& arguments) const { return run(program(arguments)); }
  // Standard output. Fails the test unless the status is 0.
  std::string output(const Launch& launch) const;
  std::string output(const std::string& arguments) const { return output(program(arguments)); }

 private:
  std::filesystem::path folder_;
};

}  // namespace rankwise::detail
