-- 802.15.4e LLDN for Wireshark: frames with a shortened frame control, numbered as in the proposal or as in 2012.
--
-- Wireshark's own 802.15.4 dissector takes these for malformed and offers them to nobody. So a switch stands before it,
-- for each link type, and passes on every other frame.
local fw = require("fieldwave")

local proto = Proto("lldn", "IEEE 802.15.4e LLDN")
local switch = Proto("wpan_switch", "IEEE 802.15.4 frame type switch")
proto.prefs.of_2012 = Pref.bool("Numbering of IEEE 802.15.4e-2012", false, "Else that of the proposal")

local SHORTENED = 4
local TAP_FCS_TYPE, TAP_CHANNEL = 0, 3
local directions = { "downlink", "uplink" }

local f = fw.fields(proto, {
  { "heard_on", "Heard on channel", "uint8" },
  { "control", "Frame control", "uint8", hex = true },
  { "type", "Type", "string" },
  { "secured", "Security enabled", "bool", nil, 0x08 },
  { "version", "Frame version", "uint8", nil, 0x10 },
  { "ack_request", "Acknowledgement request", "bool", nil, 0x20 },
  { "sequence", "Sequence number", "uint8" },
  { "security_level", "Security level", "uint8", nil, 0x07 },
  { "mode", "Transmission mode", "string" },
  { "direction", "Actuator direction", "bool", directions, 0x02 },
  { "acknowledged_slot", "Acknowledged slot", "uint16" },
  { "direction_2012", "Direction", "bool", directions, 0x08 },
  { "management_base_slots", "Base slots in a management slot", "uint8", nil, 0xe0 },
  { "coordinator", "Coordinator id", "uint8" },
  { "configuration_sequence", "Configuration sequence number", "uint8" },
  { "slot_octets", "Slot size (octets)", "uint8" },
  { "base_slots", "Base slots", "uint8" },
  { "group_ack", "Group acknowledgement", "bytes" },
  { "acknowledges", "Acknowledges", "string" },
  { "command", "Command", "string" },
  { "eui64", "Full address", "uint64", hex = true },
  { "value_octets", "Octets in a value", "uint8" },
  { "kind", "Kind", "uint8", { [0] = "sensor", [1] = "actuator" } },
  { "short_address", "Short address", "uint16", hex = true },
  { "channel", "Channel", "uint8" },
  { "first_slot", "First slot", "uint8" },
  { "slots", "Slots", "uint8" },
  { "shared", "Shared group slot", "bool", nil, 0xff },
  { "addressed", "Data carries the short address", "bool", nil, 0xff },
  { "period_us", "Superframe (us)", "uint24" },
  { "slot_us", "Slot (us)", "uint16" },
  { "guard_us", "Guard (us)", "uint16" },
  { "turnaround_us", "Turnaround (us)", "uint16" },
  { "management_slots", "Management slots online", "bool", nil, 0xff },
  { "sensor_slots", "Sensor slots", "uint8" },
  { "actuator_slots", "Actuator slots", "uint8" },
  { "payload", "Payload", "bytes" },
  { "fcs", "FCS", "bytes" },
})

local proposal = {
  types = { [0] = "beacon", "command", "ack", "data" },
  modes = { [0] = "online", "discovery", "online", "configuration", "online", "reset", "online", "reset" },
  acks = { [0x11] = "discover-response", [0x92] = "configuration-request", [0x18] = "data" },
  commands = { "discover-response", "configuration-response", [0x82] = "configuration-request" },
}
local of_2012 = {
  types = { [0] = "beacon", "data", "ack", "command" },
  modes = { [0] = "online", "discovery", "unknown", "configuration", "discovery", "reset", "configuration", "reset" },
  acks = { [0] = "configuration-request", "data", "group", "discover-response" },
  commands = { [0x0d] = "discover-response", [0x0e] = "configuration-response", [0x0f] = "configuration-request",
    [0x10] = "cts-shared-group", [0x11] = "rts", [0x12] = "cts" },
}

-- Fieldwave's own layouts of the commands' parameters, as "field:octets".
local IDENTITY = "eui64:8 value_octets:1 kind:1 "
local ASSIGNMENT = "short_address:2 channel:1 first_slot:1 slots:1 shared:1 addressed:1 "
local SUPERFRAME = "period_us:3 slot_us:2 guard_us:2 turnaround_us:2 management_slots:1 sensor_slots:1 actuator_slots:1"
local layouts = {
  ["discover-response"] = { octets = 10, IDENTITY },
  ["configuration-response"] = { octets = 17, IDENTITY .. ASSIGNMENT },
  ["configuration-request"] = { octets = 27, "eui64:8 " .. ASSIGNMENT .. SUPERFRAME },
}

local function add_layout(at, tree, layout)
  for name, octets in layout:gmatch("(%S+):(%d)") do
    at:add_le(tree, f[name], tonumber(octets))
  end
end

-- Adds the next octet under the name that its code has, and returns the name.
local function add_name(at, tree, field, names)
  local range = at:take(1)
  local name = names[range:uint()] or string.format("unknown (0x%02x)", range:uint())
  tree:add(field, range, name)
  return name
end

local function add_group_ack(bitmap, tree)
  local item = tree:add(f.group_ack, bitmap)
  for bit = 2, 8 * bitmap:len() - 1 do
    local octet = bitmap:range(math.floor(bit / 8), 1)
    if fw.bits(octet:uint(), bit % 8) == 1 then
      item:add(f.acknowledged_slot, octet, bit - 2)
    end
  end
end

-- Each reads a payload, and returns the words that follow the type in the Info column.
local payloads = {}

function payloads.beacon(at, tree, codes)
  local all = at:take(codes == proposal and math.max(1, at:left()) or 1)
  local flags = all:range(0, 1)
  local mode = codes.modes[flags:uint() % 8]
  tree:add(f.mode, flags, mode)
  if codes == of_2012 then
    tree:add(f.direction_2012, flags)
    tree:add(f.management_base_slots, flags)
    add_layout(at, tree, "coordinator:1 configuration_sequence:1 slot_octets:1")
    if mode == "online" and at:left() > 0 then
      at:add(tree, f.base_slots, 1)
      at:add_rest(tree, f.group_ack)
    end
  elseif mode == "online" then
    tree:add(f.direction, flags)
    add_group_ack(all, tree)
  end
  return " " .. mode
end

function payloads.command(at, tree, codes)
  local name = add_name(at, tree, f.command, codes.commands)
  local layout = codes == proposal and layouts[name]
  if layout and layout.octets == at:left() then
    add_layout(at, tree, layout[1])
  end
  return " " .. name
end

function payloads.ack(at, tree, codes)
  local name = add_name(at, tree, f.acknowledges, codes.acks)
  if name == "group" then
    at:add(tree, f.coordinator, 1)
    at:add_rest(tree, f.group_ack)
  end
  return " of " .. name
end

function payloads.data()
  return ""
end

local function dissect(tvb, fcs_octets, channel, pinfo, tree)
  local codes = proto.prefs.of_2012 and of_2012 or proposal
  local root = tree:add(proto, tvb())
  if channel then
    root:add(f.heard_on, channel)
  end
  local stop = tvb:len() - fcs_octets
  local kind = codes.types[fw.bits(tvb(0, 1):uint(), 6, 2)]
  local info = kind
  fw.parse(root, tvb, 0, stop, function(at)
    local control, item = at:add(root, f.control, 1)
    item:add(f.type, control, kind)
    local level = 0
    if codes == of_2012 then
      for _, field in ipairs({ f.secured, f.version, f.ack_request }) do
        item:add(field, control)
      end
      if fw.bits(control:uint(), 3) == 1 then
        at:add(root, f.sequence, 1)
        level = at:add_bits(root, f.security_level) % 8
      end
    end
    info = kind .. (level > 0 and " secured" or payloads[kind](at, root, codes))
    at:add_rest(root, f.payload)
  end)
  if fcs_octets > 0 then
    root:add(f.fcs, tvb(stop, fcs_octets))
  end
  fw.finish(proto, "LLDN", info, tvb, pinfo, tree)
end

-- Where the PSDU starts, the size of its FCS and its channel, by the items of a TAP header.
local function read_tap_header(tvb)
  local length = tvb:len() >= 4 and math.min(tvb(2, 2):le_uint(), tvb:len()) or tvb:len()
  local at, items = 4, {}
  while at + 5 <= length do
    items[tvb(at, 2):le_uint()] = tvb(at + 4, 1)
    at = at + 4 + 4 * math.ceil(tvb(at + 2, 2):le_uint() / 4)
  end
  return length, items[TAP_FCS_TYPE] and 2 * items[TAP_FCS_TYPE]:uint() or 0, items[TAP_CHANNEL]
end

-- By Wireshark's numbers for link types 195, 230 and 283.
local link_types = {
  [104] = { locate = function() return 0, 2 end },
  [127] = { locate = function() return 0, 0 end },
  [206] = { locate = read_tap_header },
}
local encapsulation = Field.new("frame.encap_type")

function switch.dissector(tvb, pinfo, tree)
  local link = link_types[encapsulation().value]
  local first, fcs_octets, channel = link.locate(tvb)
  if tvb:len() > first + fcs_octets and tvb(first, 1):uint() % 8 == SHORTENED then
    dissect(tvb(first):tvb(), fcs_octets, channel, pinfo, tree)
  else
    -- Wireshark has marked a malformed frame by the time that it raises the error.
    pcall(link.usual.call, link.usual, tvb, pinfo, tree)
  end
end

local encapsulations = DissectorTable.get("wtap_encap")
for number, link in pairs(link_types) do
  link.usual = encapsulations:get_dissector(number)
  encapsulations:add(number, switch)
end
