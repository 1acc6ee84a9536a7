-- AUTBUS for Wireshark: packets of link type USER0 (147), each one DLPDU with its CRC (IEC PAS 63256, 8.3.2).
-- The payload of a common DLPDU is read in Fieldwave's own format. Carried Ethernet frames go to Wireshark's dissector.
local fw = require("fieldwave")

local proto = Proto("autbus", "AUTBUS")

local HEADER_OCTETS, CRC_OCTETS, FIRST_DATA_TYPE = 3, 2, 32
local ADDRESS_ASSIGNMENT, MULTICAST_ASSIGNMENT = 3, 4
local CLMDTNA, CMDTNA, ACK, APPLICATION, ETHERNET = 2, 6, 2, 1, 2

local modes = {}
for number = 0, 21 do
  modes[number] = number < 10 and "A" .. number or "B" .. (number - 10)
end
local bands = { [0] = "none", "upper", "lower", "both" }
local states = { [0] = "initializing", "running", "paused", "offline" }
local commands = { [0] = "status request", "status response", "diagnosis request", "diagnosis response",
  "abnormal heartbeat", "heartbeat", "announcement", [0x80] = "leave and restart", [0x81] = "leave and stay silent" }
local actions = { [0] = "request", "indication", "response", [4] = "confirmation" }
local services = { "CLMDTA", "CLMDTNA", "CLMDTRA", "CLMDTRRNA", "CMDTA", "CMDTNA" }
local steps = { [0] = "data", "response", "ack" }
local users = { [0] = "raw", "application", "Ethernet" }
local results = { [0] = "success", "failed", "not supported", "not initialized", "does not exist", "not ready",
  "invalid parameter", "unknown error", "timeout" }
local operations = { [0x100] = "update", [0x101] = "reset", [0x102] = "clear", [0x103] = "read",
  [0x104] = "read and clear", [0x105] = "write", [0x106] = "clear and write", [0x107] = "query", [0x108] = "request",
  [0x10b] = "send", [0x204] = "time query", [0x305] = "read resources", [0x400] = "set NETWORKID",
  [0x401] = "get NETWORKID", [0x402] = "add MAC entry", [0x403] = "delete MAC entry", [0x404] = "modify MAC entry",
  [0x405] = "query MAC entry", [0x406] = "add IP entry", [0x407] = "delete IP entry", [0x408] = "modify IP entry",
  [0x409] = "query IP entry", [0x500] = "read parameter", [0x501] = "write parameter" }

-- The fields after the header, named as in `fieldwave decode --json`: { bits, [value names] }.
local widths = {
  destination = { 16 }, source = { 16 }, version = { 8 }, frame_id = { 48 }, transmit_mode = { 4 },
  upper_mode = { 6, modes }, lower_mode = { 6, modes }, access_status = { 4, states }, frame_format = { 4 },
  node_count = { 8 }, group_count = { 8 }, downlink_symbols = { 8 }, cycle_frames = { 4 }, access_mode = { 2 },
  first_node = { 16 }, group = { 16 }, channel = { 16 }, part = { 8 }, service_type = { 8 }, transmits = { 2 },
  uses = { 12 }, block_flags = { 2 }, period_symbols = { 12 }, bands = { 2, bands }, mode = { 6, modes },
  first_symbol = { 12 }, symbols = { 12 }, bands_2 = { 2, bands }, mode_2 = { 6, modes }, first_symbol_2 = { 12 },
  symbols_2 = { 12 }, mac = { 48 }, node_state = { 8, states }, octets = { 16 }, period_us = { 16 },
  command = { 8, commands }, channel_count = { 16 }, warnings = { 32 }, error_code = { 32 }, sequence = { 16 },
  action = { 8, actions }, average_delay_ns = { 24 }, delay_ns = { 24 }, frame_id_low = { 8 }, seconds = { 48 },
  nanoseconds = { 48 }, status = { 32 }, revision = { 4 }, parts = { 8 }, wanted_mode = { 6 }, wanted_uses = { 10 },
}

-- Each TYPE's name and fields. A number stands for so many reserved bits.
local random_access = " uses period_symbols bands mode first_symbol symbols"
local allocation = "channel part destination service_type transmits uses block_flags period_symbols revision"
  .. " bands mode first_symbol symbols bands_2 mode_2 first_symbol_2 symbols_2 parts"
local layouts = {
  [2] = { "basic configuration", "version 8 frame_id transmit_mode upper_mode lower_mode access_status frame_format"
    .. " node_count group_count downlink_symbols cycle_frames access_mode 2" .. random_access .. " 8" },
  [3] = { "address assignment", "first_node node_count" },
  [4] = { "multicast assignment", "group node_count" },
  [5] = { "RT allocation", allocation },
  [6] = { "nRT allocation", allocation },
  [7] = { "access notification", "destination source node_count mac node_state 8" },
  [8] = { "resource application", "destination source channel service_type octets period_us wanted_mode wanted_uses" },
  [9] = { "resource release", "destination source channel part service_type 8" },
  [10] = { "status query", "destination source command" },
  [11] = { "status response", "destination source command node_state channel_count warnings error_code 8" },
  [12] = { "announcement", "destination source command node_count group_count 4 transmit_mode upper_mode lower_mode"
    .. " cycle_frames" .. random_access },
  [16] = { "clock", "destination source sequence action average_delay_ns delay_ns frame_id_low seconds nanoseconds"
    .. " status" },
}
for code = FIRST_DATA_TYPE, 255 do
  layouts[code] = { "data", "destination source" }
end
local types = {}
for code, layout in pairs(layouts) do
  types[code] = layout[1]
end

local rows = {
  { "type", "Type", "uint8", types },
  { "fragment", "Fragment, counting down", "uint16", nil, 0xf000 },
  { "length", "Length", "uint16", nil, 0x0fff },
  { "crc", "CRC", "uint16", hex = true },
  { "members", "Members, as a bitmap", "bytes" },
  { "tag", "Message tag", "uint16", nil, 0xfff0 },
  { "fragments", "Fragments of the message", "uint16", nil, 0x000f },
  { "service", "Service", "uint8", services, 0xe0 },
  { "step", "Step", "uint8", steps, 0x18 },
  { "user", "User", "uint8", users, 0x07 },
  { "session", "Session", "uint16", hex = true },
  { "number", "Number", "uint32" },
  { "domain", "Bus domain", "uint8", nil, 0x7f },
  { "app.operation", "Operation", "uint16", operations, hex = true },
  { "app.destination", "Destination NETWORKID", "uint32", hex = true },
  { "app.source", "Source NETWORKID", "uint32", hex = true },
  { "app.status", "Status", "uint8", results },
  { "app.subject", "DataID or index", "uint16" },
  { "data", "Data", "bytes" },
}
for name, width in pairs(widths) do
  local kind = name == "mac" and "ether" or width[1] > 32 and "uint64" or "uint32"
  rows[#rows + 1] = { name, (name:gsub("_", " "):gsub("^%l", string.upper)), kind, width[2] }
end
local f = fw.fields(proto, rows)

local ethernet = Dissector.get("eth_withoutfcs")

-- Fragments by message, and each finished message by the number of the packet that finished it.
local unfinished, finished = {}, {}

function proto.init()
  unfinished, finished = {}, {}
end

-- Fields do not keep to octets, so they are cut from the one run of octets that holds them all.
local function add_fields(tree, cursor, names)
  local bits = 0
  for name in names:gmatch("%S+") do
    bits = bits + (tonumber(name) or widths[name][1])
  end
  local all, at, values = cursor:take(math.floor(bits / 8)), 0, {}
  for name in names:gmatch("%S+") do
    local width = tonumber(name) or widths[name][1]
    local range = all:range(math.floor(at / 8), math.ceil((at % 8 + width) / 8))
    if width > 32 then
      tree:add(f[name], range)
    elseif widths[name] then
      values[name] = range:bitfield(at % 8, width)
      tree:add(f[name], range, values[name])
    end
    at = at + width
  end
  return values
end

local function add_application(tree, cursor)
  if cursor:left() > 0 and cursor.tvb(cursor.at, 1):uint() >= 0x80 then
    cursor:add(tree, f.domain, 1)
    return " cyclic " .. cursor:add(tree, f["app.subject"], 2):uint()
  end
  local operation = cursor:add(tree, f["app.operation"], 2):uint()
  cursor:add(tree, f["app.destination"], 4)
  cursor:add(tree, f["app.source"], 4)
  cursor:add(tree, f["app.status"], 1)
  return " " .. (operations[operation] or "operation") .. " " .. cursor:add(tree, f["app.subject"], 2):uint()
end

local function add_message(tree, cursor, pinfo, top)
  local first = cursor:add_bits(tree, f.service, f.step, f.user)
  local service, step, user = fw.bits(first, 5, 3), fw.bits(first, 3, 2), fw.bits(first, 0, 3)
  if services[service] then
    pinfo.cols.info = services[service] .. " " .. (steps[step] or "")
    if service ~= CLMDTNA and service ~= CMDTNA then
      cursor:add(tree, f.session, 2)
      pinfo.cols.info:append(" #" .. cursor:add(tree, f.number, 4):uint())
    end
    if step ~= ACK and user == APPLICATION then
      pinfo.cols.info:append(add_application(tree, cursor))
    elseif step ~= ACK and user == ETHERNET then
      cursor:add(tree, f.domain, 1)
      ethernet:call(cursor:take(cursor:left()):tvb(), pinfo, top)
    end
  end
  cursor:add_rest(tree, f.data)
end

local function add_fragment(tree, cursor, pinfo, top, source, fragment)
  local word = cursor:add(tree, f.tag, 2)
  tree:add(f.fragments, word)
  local key, count = source .. ":" .. word:uint(), fw.bits(word:uint(), 0, 4)
  local piece = cursor:add(tree, f.data, cursor:left())
  pinfo.cols.info = "fragment " .. fragment .. " of " .. count .. ", counting down"
  if not pinfo.visited and fragment <= count then
    local pieces, whole = unfinished[key] or {}, {}
    unfinished[key], pieces[count + 1 - fragment] = pieces, piece:raw()
    for n, each in ipairs(pieces) do
      whole[n] = each
    end
    if #whole == count then
      unfinished[key], finished[pinfo.number] = nil, table.concat(whole)
    end
  end
  if finished[pinfo.number] then
    local message = ByteArray.new(finished[pinfo.number], true):tvb("Reassembled AUTBUS message")
    fw.parse(tree, message, 0, message:len(), function(inner) add_message(tree, inner, pinfo, top) end)
  end
end

function proto.dissector(tvb, pinfo, top)
  local tree = top:add(proto, tvb())
  pinfo.cols.protocol = "AUTBUS"
  fw.parse(tree, tvb, 0, math.max(0, tvb:len() - CRC_OCTETS), function(cursor)
    local code = cursor:add(tree, f.type, 1):uint()
    local word = cursor:add(tree, f.fragment, 2)
    tree:add(f.length, word)
    local fragment = fw.bits(word:uint(), 12, 4)
    local layout = (code >= FIRST_DATA_TYPE or fragment == 0) and layouts[code]
    local values = layout and add_fields(tree, cursor, layout[2]) or {}
    pinfo.cols.info = layout and layout[1] or "type " .. code
    pinfo.cols.src = tostring(values.source or "")
    pinfo.cols.dst = tostring(values.source and values.destination or "")
    if layout and code == ADDRESS_ASSIGNMENT then
      for _ = 1, values.node_count do
        cursor:add(tree, f.mac, 6)
      end
    elseif layout and code == MULTICAST_ASSIGNMENT then
      cursor:add(tree, f.members, 33)
    elseif code >= FIRST_DATA_TYPE and fragment > 0 then
      add_fragment(tree, cursor, pinfo, top, values.source, fragment)
    elseif code >= FIRST_DATA_TYPE then
      add_message(tree, cursor, pinfo, top)
    else
      cursor:add_rest(tree, f.data)
    end
  end)
  if tvb:len() >= HEADER_OCTETS + CRC_OCTETS then
    tree:add(f.crc, tvb(tvb:len() - CRC_OCTETS))
  end
  return tvb:len()
end

DissectorTable.get("wtap_encap"):add(wtap.USER0, proto)
