-- Each wrk thread has one connection, and sends the lines of its file in order, again and again.
local threads = {}

function setup(thread)
  thread:set("id", #threads)
  table.insert(threads, thread)
end

function init(args)
  requests = {}
  local files = tonumber(args[2])
  for line in io.lines(args[1] .. (id % files)) do
    table.insert(requests, wrk.format("POST", nil, { ["Content-Type"] = "application/json" }, line))
  end
  position = files == 1 and id * 61 or 0
  failures = 0
end

function request()
  return requests[position % #requests + 1]
end

function response(status, _, body)
  position = position + 1
  -- Errors come first or last, and reading all of a large body would take time from the servers.
  local ends = #body < 4000 and body or (body:sub(1, 2000) .. body:sub(-2000))
  if status ~= 200 or ends:find('"errors"', 1, true) or ends:find('"message"', 1, true) or ends:find(":false", 1, true) then
    failures = failures + 1
  end
end

function done(summary, latency)
  local failed = summary.errors.connect + summary.errors.read + summary.errors.write + summary.errors.timeout
  for _, thread in ipairs(threads) do
    failed = failed + thread:get("failures")
  end
  io.write(string.format('{"rate":%f,"p50":%f,"p99":%f,"failed":%d}\n', summary.requests / summary.duration * 1e6,
    latency:percentile(50) / 1000, latency:percentile(99) / 1000, failed))
end
