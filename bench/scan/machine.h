#pragma once

#include <fstream>
#include <string>

namespace bench {

// The CPU's name, with the family and model that virtual machines leave out of it.
inline std::string cpu_model() {
    std::ifstream info("/proc/cpuinfo");
    std::string name = "unknown CPU";
    std::string numbers;
    for (std::string line; std::getline(info, line) && !line.empty();) {
        const std::string value = line.substr(std::min(line.find(':') + 2, line.size()));
        if (line.starts_with("model name"))
            name = value;
        else if (line.starts_with("cpu family"))
            numbers += ", family " + value;
        else if (line.starts_with("model\t"))
            numbers += ", model " + value;
    }
    return name + numbers;
}

} // namespace bench
