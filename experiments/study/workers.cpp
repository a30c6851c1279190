#include <algorithm>
#include <array>
#include <chrono>
#include <csignal>
#include <cstring>
#include <list>

#include <poll.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <ravine/experiments/study/host.hpp>
#include <ravine/experiments/study/workers.hpp>
#include <ravine/solvers/support/clock.hpp>
#include <ravine/solvers/support/text.hpp>
#include <ravine/testfuncs/external/descriptor.hpp>
#include <ravine/testfuncs/external/platform.hpp>

namespace ravine::detail {
namespace {

using Clock = std::chrono::steady_clock;

/// Starts the answer of a task that threw.
constexpr char refusal = '!';

[[noreturn]] void serve(int socket, pid_t parent, const Tasks& tasks) noexcept {
  die_with_parent(parent);
  // Ctrl-C reaches every process of the terminal. The parent acts on it, so that it is not taken for a crash.
  for (const int number : {SIGINT, SIGTERM}) static_cast<void>(std::signal(number, [](int) {}));
  for (const int number : {SIGSEGV, SIGABRT, SIGFPE, SIGILL, SIGBUS})
    static_cast<void>(std::signal(number, SIG_DFL));
  for (std::size_t task = 0; recv(socket, &task, sizeof task, MSG_WAITALL) == sizeof task;) {
    std::string line;
    try {
      line = tasks.work(task);
    } catch (const std::exception& error) {
      line = refusal + join(split(error.what(), '\n'), " ") + '\n';
    }
    send(socket, line.data(), line.size(), MSG_NOSIGNAL);
  }
  _exit(0);
}

class Worker {
 public:
  explicit Worker(const Tasks& tasks) {
    const auto ends = open_socket_pair();
    if (!ends) fail();
    socket = Descriptor((*ends)[0]);
    const Descriptor other((*ends)[1]);
    const pid_t parent = getpid();
    pid_ = host().interpreter.fork();
    if (pid_ < 0) fail();
    if (pid_ == 0) serve(other.get(), parent, tasks);
  }
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  ~Worker() { end(); }

  void begin(std::size_t next) {
    task = next;
    line.clear();
    begun_ = Clock::now();
    send(socket.get(), &task, sizeof task, MSG_NOSIGNAL);
  }

  /// Returns false if the worker is gone.
  bool receive() {
    std::array<char, 16384> buffer;
    const ssize_t count = recv(socket.get(), buffer.data(), buffer.size(), 0);
    if (count > 0) line.append(buffer.data(), count);
    return count > 0;
  }

  /// Kills the worker if it still lives, and says how it died.
  std::string end() {
    int status = 0;
    if (pid_ > 0) kill(pid_, SIGKILL);
    if (pid_ > 0) waitpid(std::exchange(pid_, -1), &status, 0);
    return WIFSIGNALED(status) ? concat("crashed: ", strsignal(WTERMSIG(status)))
                               : concat("exited with status ", WEXITSTATUS(status));
  }

  [[nodiscard]] double seconds() const { return seconds_since(begun_); }

  Descriptor socket;
  std::size_t task = 0;
  std::string line;

 private:
  [[noreturn]] static void fail() {
    refuse("cannot start a worker: ", std::strerror(errno), "; try fewer --jobs");
  }

  pid_t pid_ = -1;
  Clock::time_point begun_;
};

/// Returns whether the worker has a task to go on with.
bool attend(Worker& worker, bool readable, const Tasks& tasks, std::size_t& next) {
  if (readable && !worker.receive()) {
    tasks.lost(worker.task, Status::failed, "the run " + worker.end(), worker.seconds());
    return false;
  }
  if (worker.line.ends_with('\n')) {
    if (worker.line[0] == refusal) refuse(trim(std::string_view(worker.line).substr(1)));
    tasks.done(worker.task, worker.line);
    if (next == tasks.count) return false;
    worker.begin(next++);
  } else if (!readable && tasks.patience && worker.seconds() > *tasks.patience) {
    tasks.lost(worker.task, Status::time_limit, "the run did not stop at its time limit, and was killed",
               worker.seconds());
    return false;
  }
  return true;
}

}  // namespace

void run_in_workers(const Tasks& tasks, std::size_t jobs) {
  std::list<Worker> workers;
  std::vector<pollfd> sockets;
  for (std::size_t next = 0; next < tasks.count || !workers.empty();) {
    while (workers.size() < jobs && next < tasks.count) workers.emplace_back(tasks).begin(next++);
    sockets.clear();
    for (const Worker& worker : workers) sockets.push_back({worker.socket.get(), POLLIN, 0});
    poll(sockets.data(), sockets.size(), 100);
    if (!tasks.go_on()) return;
    if (host().interpreter.attend) host().interpreter.attend();
    auto socket = sockets.begin();
    for (auto worker = workers.begin(); worker != workers.end(); ++socket)
      worker = attend(*worker, socket->revents != 0, tasks, next) ? std::next(worker) : workers.erase(worker);
  }
}

}  // namespace ravine::detail
