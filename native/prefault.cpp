// Before it starts, the runtime unpacks about 3 MB of its tables into the executable's zeroed data. Asking for those pages at once,
// and not fault by fault, saves a seventh of a short run.

#include <cstdint>
#include <sys/mman.h>
#include <unistd.h>

extern "C" char __bss_start[], _end[];

__attribute__((constructor)) static void prefault() {
    // MADV_POPULATE_WRITE, which older headers lack. A kernel before 5.14 refuses it, and nothing is lost.
    const int populate_write = 23;
    const auto page = static_cast<uintptr_t>(sysconf(_SC_PAGESIZE));
    const uintptr_t start = reinterpret_cast<uintptr_t>(__bss_start) / page * page;
    madvise(reinterpret_cast<void *>(start), reinterpret_cast<uintptr_t>(_end) - start, populate_write);
}
