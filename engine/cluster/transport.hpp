#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace rankwise::detail {

// All that the coordinator and the workers know of the world outside: messages, and the time. A
// simulation supplies its own. Between two ranks, a channel keeps its messages in order.
class Transport {
 public:
  enum class Channel : std::uint8_t { reports, instructions, farewells, inputs };
  struct Mail {
    int from;
    std::string bytes;
  };

  virtual ~Transport() = default;

  virtual int rank() const = 0;
  virtual int size() const = 0;
  virtual void send(int to, Channel channel, std::string bytes) = 0;
  virtual std::optional<Mail> poll(Channel channel) = 0;
  // Seconds, on a clock that never goes back.
  virtual double time() const = 0;
};

}  // namespace rankwise::detail
