// A folder of workloads: workloads.tsv, NAME.pat for each list, and the texts.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace bench {

// Patterns packed end to end, so that ten million of them stay small.
class PatternList {
  public:
    explicit PatternList(bool caseless) : caseless_(caseless) {}

    void add(std::string_view pattern) {
        bytes_ += pattern;
        offsets_.push_back(bytes_.size());
    }
    std::string_view operator[](size_t index) const {
        return {bytes_.data() + offsets_[index], offsets_[index + 1] - offsets_[index]};
    }
    size_t size() const {
        return offsets_.size() - 1;
    }
    bool caseless() const {
        return caseless_;
    }

  private:
    std::string bytes_;
    std::vector<size_t> offsets_{0};
    bool caseless_;
};

struct Workload {
    std::string name;
    std::filesystem::path list_file;
    std::filesystem::path exception_file; // few workloads have one
    std::filesystem::path text_file;
    bool hex = false;
    bool caseless = false;
    bool longest_only = false; // mode `all` would report too many matches to be of use
};

// These throw std::runtime_error, naming the file and line.
std::vector<Workload> read_workloads(const std::filesystem::path &folder);
PatternList read_patterns(const Workload &workload, const std::filesystem::path &file);
std::string read_file(const std::filesystem::path &path);

} // namespace bench
