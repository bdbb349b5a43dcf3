#include "couplet/support/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <future>
#include <thread>
#include <vector>

#include <malloc.h>
#include <pthread.h>
#include <sys/mman.h>

#include "couplet/support/limits.hpp"

namespace couplet {

namespace {

/// Z3 fills some 20 MB as it starts, and faulting that in page by page takes longer than most proofs.
/// So the start of each thread's heap asks for huge pages.
void prepare_heap() {
  constexpr std::size_t huge_page = std::size_t{2} << 20;
  constexpr std::size_t size = 14 * huge_page;
  void* start = nullptr;
  if (posix_memalign(&start, huge_page, size) != 0) return;
  madvise(start, size, MADV_HUGEPAGE);
  free(start);
}

}  // namespace

void for_each_index(std::size_t count, unsigned jobs, const std::function<void(std::size_t)>& task) {
  std::vector<std::exception_ptr> failures(count);
  std::atomic<std::size_t> next = 0;
  const auto work = [&] {
    for (std::size_t index = next++; index < count; index = next++) {
      try {
        task(index);
      } catch (...) {
        failures[index] = std::current_exception();
      }
    }
  };
  {
    std::vector<std::jthread> others;
    try {
      while (others.size() + 1 < std::min<std::size_t>(jobs, count)) {
        others.emplace_back([&] {
          prepare_heap();
          work();
        });
      }
    } catch (const std::system_error&) {
      // Under a cap on memory or threads, the threads that did start share the work.
    }
    work();
  }
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

void on_large_stack(const std::function<void()>& task) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, limits::stack_bytes);
  pthread_setattr_default_np(&attributes);
  pthread_attr_destroy(&attributes);
  // Each further heap reserves address space, which counts against `ulimit -v`.
  mallopt(M_ARENA_MAX, static_cast<int>(1 + std::thread::hardware_concurrency()));
  constexpr int largest_heap_block = 32 << 20;
  mallopt(M_MMAP_THRESHOLD, largest_heap_block);
  mallopt(M_TRIM_THRESHOLD, 2 * largest_heap_block);
  std::async(std::launch::async, [&] {
    prepare_heap();
    task();
  }).get();
}

}  // namespace couplet
