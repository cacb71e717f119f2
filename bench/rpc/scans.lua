-- For wrk: posts consecutive pieces of a text, as `trawl load` does, and reports in JSON.
--   wrk --script scans.lua URL -- TEXT_FILE PIECE_BYTES
local MOST_PIECES = 65536
local requests, turn = {}, 0

function init(arguments)
    local text, size = assert(io.open(arguments[1], "rb")), tonumber(arguments[2])
    while #requests < MOST_PIECES do
        local piece = text:read(size)
        if not piece or #piece < size then break end
        requests[#requests + 1] = wrk.format("POST", nil, {}, piece)
    end
end

function request()
    turn = turn % #requests + 1
    return requests[turn]
end

function done(summary, latency)
    local errors = summary.errors
    local failed = errors.connect + errors.read + errors.write + errors.status + errors.timeout
    print(string.format('{"calls": %f, "failed": %d, "p50": %f, "p99": %f, "max": %f}',
        summary.requests / summary.duration * 1e6, failed,
        latency:percentile(50) / 1e3, latency:percentile(99) / 1e3, latency.max / 1e3))
end
