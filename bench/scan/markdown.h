// Figures and Markdown tables. NaN stands for a figure that was not measured.
#pragma once

#include <string>
#include <vector>

namespace bench {

// Three significant digits and a suffix, such as "1.25x" or "310 ms"; "-" for NaN.
std::string figure(double value, const std::string &suffix = "");

// A whole number with thousands separators.
std::string whole(double value);

class Table {
  public:
    Table(std::string title, std::vector<std::string> columns)
        : title_(std::move(title)), rows_{std::move(columns)} {}

    void add(std::vector<std::string> cells) {
        cells.resize(rows_.front().size());
        rows_.push_back(std::move(cells));
    }

    // Aligned, to be read in a terminal too. Nothing if the table has no rows.
    std::string render() const;

  private:
    std::string title_;
    std::vector<std::vector<std::string>> rows_;
};

} // namespace bench
