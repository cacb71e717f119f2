#include "cost.h"

#include <ctime>
#include <fstream>
#include <malloc.h>
#include <stdexcept>
#include <string>

namespace bench {
namespace {

double peak_resident_bytes() {
    std::ifstream status("/proc/self/status");
    double kibibytes = 0;
    for (std::string word; status >> word;)
        if (word == "VmHWM:" && status >> kibibytes)
            return kibibytes * 1024;
    throw std::runtime_error("cannot read VmHWM from /proc/self/status");
}

void reset_peak_resident_bytes() {
    if (!(std::ofstream("/proc/self/clear_refs") << "5" << std::flush))
        throw std::runtime_error("cannot reset the memory peak through /proc/self/clear_refs");
}

} // namespace

double cpu_seconds() {
    timespec now{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return static_cast<double>(now.tv_sec) + static_cast<double>(now.tv_nsec) * 1e-9;
}

Cost measure_cost(const std::function<void()> &work) {
    malloc_trim(0);
    reset_peak_resident_bytes();
    const double resident = peak_resident_bytes();
    const double start = cpu_seconds();
    work();
    const double seconds = cpu_seconds() - start;
    return {seconds, peak_resident_bytes() - resident};
}

} // namespace bench
