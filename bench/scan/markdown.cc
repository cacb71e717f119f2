#include "markdown.h"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <sstream>

namespace bench {

std::string figure(double value, const std::string &suffix) {
    if (std::isnan(value))
        return "-";
    const double magnitude = value > 0 ? std::floor(std::log10(value)) : 2;
    std::ostringstream text;
    text << std::fixed << std::setprecision(static_cast<int>(std::clamp(2 - magnitude, 0.0, 4.0)))
         << value << suffix;
    return text.str();
}

std::string whole(double value) {
    if (std::isnan(value))
        return "-";
    std::string digits = std::to_string(std::llround(value));
    for (size_t at = digits.size(); at > 3; at -= 3)
        digits.insert(at - 3, ",");
    return digits;
}

std::string Table::render() const {
    if (rows_.size() == 1)
        return "";
    std::vector<size_t> widths(rows_.front().size());
    for (const auto &row : rows_)
        for (size_t i = 0; i < row.size(); i++)
            widths[i] = std::max(widths[i], row[i].size());
    std::string text = "\n### " + title_ + "\n\n";
    for (const auto &row : rows_) {
        for (size_t i = 0; i < row.size(); i++)
            text += "| " + row[i] + std::string(widths[i] - row[i].size() + 1, ' ');
        text += "|\n";
        if (&row == &rows_.front()) {
            for (const size_t width : widths)
                text += "|" + std::string(width + 2, '-');
            text += "|\n";
        }
    }
    return text;
}

} // namespace bench
