#include "hyperscan_cache.h"

#include "machine.h"

#include <cstring>
#include <fstream>
#include <iostream>
#include <optional>
#include <unistd.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

namespace bench {
namespace {

// A file is a Cost followed by the serialised database, which carries its own checksum.
std::string file_name(const PatternList &patterns, unsigned mode) {
    const std::string maker = hs_version() + cpu_model() + std::to_string(mode);
    uint64_t key = XXH64(maker.data(), maker.size(), patterns.caseless() ? 1 : 0);
    for (size_t i = 0; i < patterns.size(); i++)
        key = XXH64(patterns[i].data(), patterns[i].size(), key);
    return std::to_string(patterns.size()) + "-" + std::to_string(key) + ".hs";
}

std::optional<HyperscanDatabase> load(const std::filesystem::path &path) {
    std::error_code absent;
    if (std::filesystem::file_size(path, absent) <= sizeof(Cost) || absent)
        return std::nullopt;
    const std::string stored = read_file(path);
    hs_database_t *compiled = nullptr;
    if (hs_deserialize_database(stored.data() + sizeof(Cost), stored.size() - sizeof(Cost),
                                &compiled) != HS_SUCCESS)
        return std::nullopt;
    HyperscanDatabase database{{compiled, hs_free_database}, {}};
    std::memcpy(static_cast<void *>(&database.cost), stored.data(), sizeof(Cost));
    return database;
}

bool store(const HyperscanDatabase &database, const std::filesystem::path &path) {
    char *bytes = nullptr;
    size_t size = 0;
    if (hs_serialize_database(database.compiled.get(), &bytes, &size) != HS_SUCCESS)
        return false;
    std::error_code error;
    std::filesystem::create_directories(path.parent_path(), error);
    const std::string partial = path.string() + "." + std::to_string(getpid());
    std::ofstream file(partial, std::ios::binary);
    file.write(reinterpret_cast<const char *>(&database.cost), sizeof(Cost));
    file.write(bytes, static_cast<std::streamsize>(size));
    file.close();
    std::free(bytes);
    if (file && std::rename(partial.c_str(), path.c_str()) == 0)
        return true;
    std::filesystem::remove(partial, error);
    return false;
}

} // namespace

HyperscanDatabase cached_hyperscan(const PatternList &patterns, unsigned mode,
                                   const std::filesystem::path &folder) {
    const std::filesystem::path path = folder / file_name(patterns, mode);
    if (const auto stored = load(path))
        return *stored;
    if (patterns.size() >= 100'000)
        std::cerr << "Hyperscan is compiling " << patterns.size() << " patterns, once...\n";
    HyperscanDatabase database = compile_hyperscan(patterns, mode);
    if (!store(database, path))
        std::cerr << "trawl-bench: warning: cannot write " << path << "; see --cache\n";
    return database;
}

} // namespace bench
