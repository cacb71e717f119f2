#include "report.h"

#include "cliffs.h"
#include "machine.h"
#include "targets.h"
#include "trawl_matcher.h"

#include <algorithm>
#include <hs.h>

namespace bench {
namespace {

constexpr double MIB = 1 << 20;

bool ran(const Result &result) {
    return !result.rounds.empty();
}

std::string rate(const Result &result) {
    return figure(result.text_bytes / result.seconds() / 1e9);
}

std::string milliseconds(const Result &result) {
    return figure(result.seconds() * 1e3);
}

std::string mebibytes(const Result &result, double Result::*field) {
    return figure(ran(result) ? result.*field / MIB : NAN);
}

std::string matches(const Result &result) {
    return whole(result.digest ? static_cast<double>(result.digest->count) : NAN);
}

std::string mean(const Series &series) {
    return "**" + figure(series.geometric_mean(), "x") + "**";
}

std::string tier() {
    return trawl_set_describe(compile_trawl(PatternList(false)).get())->isa;
}

class Report {
  public:
    Report(const std::vector<Workload> &workloads, const Results &results)
        : workloads_(workloads), results_(results) {}

    std::string render() {
        std::string text = scans();
        text += modes();
        text += compiles();
        text += sizes();
        text += scaling();
        text += hostile();
        text += cliffs();
        text += options();
        return text + targets_.render();
    }

  private:
    // Visits each workload on which either side ran.
    template <class Visit>
    void for_each_pair(const std::string &group, const char *one, const char *other, Visit visit) {
        for (const Workload &workload : workloads_) {
            const Result &first = results_.find(run_name(group, workload.name, one));
            const Result &second = results_.find(run_name(group, workload.name, other));
            if (ran(first) || ran(second))
                visit(workload.name, first, second);
        }
    }

    std::string speeds(const std::string &group, const std::string &title, Series &ratios) {
        Table table(title,
                    {"workload", "Trawl GB/s", "Hyperscan GB/s", "ratio", "matches", "strategy"});
        for_each_pair(group, "trawl", "hyperscan", [&](auto &name, auto &own, auto &peer) {
            table.add({name, rate(own), rate(peer), ratios.add(name, own.speed_against(peer)),
                       matches(ran(own) ? own : peer), own.label});
        });
        if (ratios.count > 1)
            table.add({"**geometric mean**", "", "", mean(ratios)});
        return table.render();
    }

    bool has_workload(const std::string &name) const {
        return std::ranges::count(workloads_, name, &Workload::name) > 0;
    }

    std::string scans() {
        Series whole, calls, chunks, first;
        std::string text = speeds("scan", "Scan", whole);
        text += speeds("calls-256", "Scan in 256-byte calls", calls);
        text += speeds("chunks-8k", "Stream in 8 KiB chunks", chunks);
        text += speeds("first-mib", "A new scanner's first MiB", first);
        targets_.each_at_least("scan", whole, 1);
        if (has_workload("one-word"))
            targets_.mean_at_least("scan", whole, 4);
        if (!has_workload("one-address"))
            return text;
        const double wider = tier() == "avx512" ? 1.25 : 1;
        targets_.mean_at_least("scan", whole, 2 * wider);
        targets_.mean_at_least("256-byte calls", calls, 1.3 * wider);
        targets_.each_at_least("256-byte calls", calls, 0.75);
        targets_.mean_at_least("8 KiB chunks", chunks, 2 * wider);
        targets_.mean_at_least("first MiB", first, 1.3 * wider);
        return text;
    }

    std::string modes() {
        Table table("Streams and modes, against Trawl's one-shot scan in mode `all`",
                    {"workload", "all GB/s", "8 KiB stream", "longest", "first"});
        std::vector<std::pair<std::string, Series>> sides{
            {"stream", {}}, {"longest", {}}, {"first", {}}};
        for_each_pair("modes", "all", "all", [&](auto &name, auto &all, auto &) {
            std::vector<std::string> cells{name, rate(all)};
            for (auto &[side, ratios] : sides) {
                const Result &variant = results_.find(run_name("modes", name, side));
                cells.push_back(ratios.add(name, variant.speed_against(all)));
            }
            table.add(cells);
        });
        for (const auto &[side, ratios] : sides) {
            targets_.mean_at_least(side + " against one-shot `all`", ratios, 0.8);
            targets_.each_at_least(side + " against one-shot `all`", ratios, 0.8);
        }
        return table.render();
    }

    std::string compiles() {
        Table table("Compile", {"workload", "patterns", "Trawl ms", "Hyperscan ms", "ratio",
                                "Trawl peak MiB", "Hyperscan peak MiB"});
        Series large;
        for_each_pair("compile", "trawl", "hyperscan", [&](auto &name, auto &own, auto &peer) {
            const double ratio = own.speed_against(peer);
            table.add({name, whole(ran(own) ? own.pattern_count : NAN), milliseconds(own),
                       milliseconds(peer) + (peer.label.empty() ? "" : " (" + peer.label + ")"),
                       figure(ratio, "x"), mebibytes(own, &Result::peak_bytes),
                       mebibytes(peer, &Result::peak_bytes)});
            if (own.pattern_count >= 1000)
                large.add(name, ratio);
            if (name == "hashes-1m" && ran(own)) {
                targets_.at_least("compile hashes-1m", ratio, 20);
                targets_.at_most("compile hashes-1m, peak", own.peak_bytes / MIB, 1024, " MiB");
            }
        });
        targets_.mean_at_least("compile 1,000 patterns and more", large, 30);
        return table.render();
    }

    std::string sizes() {
        Table table("Set size", {"workload", "Trawl MiB", "Hyperscan MiB", "allowance used"});
        Series shares;
        for_each_pair("compile", "trawl", "hyperscan", [&](auto &name, auto &own, auto &peer) {
            const double allowance = std::max(2 * peer.held_bytes, 16 * MIB);
            const double share = ran(own) && ran(peer) ? 100 * own.held_bytes / allowance : NAN;
            shares.add(name, share);
            table.add({name, mebibytes(own, &Result::held_bytes),
                       mebibytes(peer, &Result::held_bytes), figure(share, "%")});
        });
        targets_.at_most("set size as a share of twice Hyperscan's or 16 MiB, highest (" +
                             shares.highest_workload + ")",
                         shares.highest, 100, "%");
        return table.render();
    }

    std::string scaling() {
        Table table("Ten times the patterns", {"patterns", "compile ms", "peak MiB", "set MiB"});
        for_each_pair("scale", "1x", "10x", [&](auto &, const Result &one, const Result &ten) {
            for (const Result *result : {&one, &ten})
                if (ran(*result))
                    table.add({whole(result->pattern_count), milliseconds(*result),
                               mebibytes(*result, &Result::peak_bytes),
                               mebibytes(*result, &Result::held_bytes)});
            if (ran(one) && ran(ten)) {
                targets_.at_most("ten times the patterns, time", one.speed_against(ten), 12);
                targets_.at_most("ten times the patterns, peak", ten.peak_bytes / one.peak_bytes,
                                 12);
            }
        });
        return table.render();
    }

    std::string hostile() {
        Table table("Hostile input, against a plain one-lane automaton",
                    {"workload", "Trawl GB/s", "automaton GB/s", "ratio", "matches"});
        Series unmatched;
        for_each_pair("hostile", "trawl", "automaton", [&](auto &name, auto &own, auto &plain) {
            const double ratio = own.speed_against(plain);
            table.add({name, rate(own), rate(plain), figure(ratio, "x"), matches(own)});
            if (own.digest && own.digest->count == 0)
                unmatched.add(name, ratio);
        });
        targets_.each_at_least("hostile input without matches", unmatched, 0.5);
        return table.render();
    }

    std::string cliffs() {
        Table table("A hundred times the list, and the same matches",
                    {"list", "1x GB/s", "100x GB/s", "time"});
        for (const Contest &contest : cliff_contests()) {
            const Result &one = results_.find(run_name("cliff", contest.workload, "1x"));
            const Result &hundred = results_.find(run_name("cliff", contest.workload, "100x"));
            const double growth = one.speed_against(hundred);
            if (ran(one) || ran(hundred))
                table.add({contest.workload, rate(one), rate(hundred), figure(growth, "x")});
            targets_.at_most("100 times the list, " + contest.workload, growth, 10);
        }
        return table.render();
    }

    std::string options() {
        struct Option {
            std::string group, title, yardstick;
            double least_ratio;
        };
        const Option all[] = {{"word", "word boundaries", "none", 0.8},
                              {"unicode", "Unicode case", "the list's own case", 0.5},
                              {"loose", "loose case", "ASCII case", 0.6},
                              {"loose-unicode", "loose case", "Unicode case", 0.5},
                              {"domain", "domains", "Hyperscan, caseless", 2.5},
                              {"json", "decoding JSON", "no decoding", 0.7},
                              {"except", "1,000 exceptions", "none", 0.7}};
        Table table("Options", {"option", "workload", "against", "GB/s", "its GB/s", "ratio"});
        for (const Option &option : all) {
            for_each_pair(
                option.group, "with", "without",
                [&](auto &name, auto &with, auto &other) {
                    const double ratio = with.speed_against(other);
                    table.add({option.title, name, option.yardstick, rate(with), rate(other),
                               figure(ratio, "x")});
                    targets_.at_least(option.title + " on " + name, ratio,
                                      name == "waf-all" ? 0.7 : option.least_ratio);
                });
        }
        return table.render();
    }

    const std::vector<Workload> &workloads_;
    const Results &results_;
    Targets targets_;
};

} // namespace

std::string report(const std::vector<Workload> &workloads, const Results &results) {
    const std::string tables = Report(workloads, results).render();
    if (tables.empty())
        return "";
    const std::string peer = hs_version();
    return std::string("\nTrawl ") + trawl_version() + " (" + tier() + ") and Hyperscan " +
           peer.substr(0, peer.find(' ')) + " on one core of: " + cpu_model() + ".\n" + tables;
}

} // namespace bench
