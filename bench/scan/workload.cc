#include "workload.h"

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <cstring>
#include <fstream>
#include <map>
#include <stdexcept>

namespace bench {
namespace {

using Row = std::map<std::string_view, std::string_view>;

// Calls `visit` on each line that is not empty, and adds the place to what it throws.
template <class Visit> void for_each_line(const std::filesystem::path &path, Visit visit) {
    const std::string content = read_file(path);
    std::string_view rest = content;
    for (size_t number = 1; !rest.empty(); number++) {
        const std::string_view line = rest.substr(0, rest.find('\n'));
        rest.remove_prefix(std::min(line.size() + 1, rest.size()));
        try {
            if (!line.empty())
                visit(line);
        } catch (const std::invalid_argument &error) {
            throw std::runtime_error(path.string() + ":" + std::to_string(number) + ": " +
                                     error.what());
        }
    }
}

std::vector<std::string> split_cells(std::string_view line) {
    std::vector<std::string> cells(1);
    for (const char byte : line)
        if (byte == '\t')
            cells.emplace_back();
        else if (byte != '\r')
            cells.back() += byte;
    return cells;
}

std::string cell(const Row &row, const std::string &column) {
    const auto found = row.find(column);
    if (found == row.end() || found->second.empty())
        throw std::invalid_argument("the column `" + column + "` is missing or empty");
    return std::string(found->second);
}

bool choice(const Row &row, const std::string &column, const char *no, const char *yes) {
    const std::string value = cell(row, column);
    if (value != no && value != yes)
        throw std::invalid_argument("`" + column + "` must be " + no + " or " + yes);
    return value == yes;
}

Workload parse_workload(const std::filesystem::path &folder, const Row &row) {
    return {.name = cell(row, "name"),
            .list_file = folder / (cell(row, "name") + ".pat"),
            .exception_file = folder / (cell(row, "name") + ".except"),
            .text_file = folder / cell(row, "text"),
            .hex = choice(row, "format", "lines", "hex"),
            .caseless = choice(row, "caseless", "0", "1"),
            .longest_only = row.contains("mode") && choice(row, "mode", "all", "longest")};
}

std::string decode_hex(std::string_view digits) {
    std::string bytes;
    for (; !digits.empty(); digits.remove_prefix(2)) {
        unsigned char byte = 0;
        if (digits.size() < 2 ||
            std::from_chars(digits.data(), digits.data() + 2, byte, 16).ptr != digits.data() + 2)
            throw std::invalid_argument("expected pairs of hex digits");
        bytes += static_cast<char>(byte);
    }
    return bytes;
}

} // namespace

std::string read_file(const std::filesystem::path &path) {
    std::ifstream file(path, std::ios::binary);
    std::string content(file ? std::filesystem::file_size(path) : 0, '\0');
    if (!file || !file.read(content.data(), std::ssize(content)))
        throw std::runtime_error("cannot read " + path.string() + ": " + std::strerror(errno));
    return content;
}

std::vector<Workload> read_workloads(const std::filesystem::path &folder) {
    std::vector<std::string> columns;
    std::vector<Workload> workloads;
    for_each_line(folder / "workloads.tsv", [&](std::string_view line) {
        const std::vector<std::string> cells = split_cells(line);
        if (columns.empty()) {
            columns = cells;
            return;
        }
        Row row;
        for (size_t i = 0; i < std::min(columns.size(), cells.size()); i++)
            row[columns[i]] = cells[i];
        workloads.push_back(parse_workload(folder, row));
    });
    return workloads;
}

PatternList read_patterns(const Workload &workload, const std::filesystem::path &file) {
    PatternList patterns(workload.caseless);
    for_each_line(file, [&](std::string_view line) {
        if (workload.hex)
            patterns.add(decode_hex(line));
        else
            patterns.add(line);
    });
    return patterns;
}

} // namespace bench
