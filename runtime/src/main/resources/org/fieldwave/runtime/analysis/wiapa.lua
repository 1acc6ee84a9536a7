-- WIA-PA for Wireshark: the beacon's payload, the link layer's control and commands, and what is in clear above them.
local fw = require("fieldwave")

local proto = Proto("wiapa", "WIA-PA")

local MARK, NETWORK_HEADER_OCTETS, LINK_OCTETS, SIGNATURE_OCTETS = 1, 13, 12, 4
local link_commands = { "add-link", "update-link", "release-link", "add-superframe", "update-superframe",
  "release-superframe", "keep-alive" }
local network_commands = { "add-route", "route-added", "update-route", "route-updated", "delete-route", "route-deleted" }
local methods = { "read", "read-result", "write", "write-result", "publish", "report", "report-ack", "aggregate",
  "outcome", "join", "join-result", "configure", "object-list", "set-vcr", "vcr-result", "leave", "dismiss", "health",
  "path-failure", "mirror", "firmware-begin", "firmware-block", "firmware-activate", "find", "found" }
local beacon_lengths = { [9] = true, [17] = true, [17 + SIGNATURE_OCTETS] = true }

local f = fw.fields(proto, {
  { "beacon.cluster", "Cluster", "uint8" },
  { "beacon.asn", "ASN", "uint64" },
  { "beacon.term", "Term", "uint8" },
  { "beacon.next_channel", "Channel of the next beacon", "uint8" },
  { "beacon.channel_map", "Hopping channels, from channel 11", "uint64", hex = true },
  { "type", "Type", "bool", { "command", "data" }, 0x01 },
  { "clock_recipient", "Clock recipient", "bool", nil, 0x02 },
  { "secured", "Secured", "bool", nil, 0x04 },
  { "mic_option", "MIC option", "uint8", { [0] = "MIC-32", [1] = "MIC-64" }, 0x18 },
  { "enciphered", "Enciphered payload", "bytes" },
  { "mic", "MIC", "bytes" },
  { "command", "Link command", "uint8", link_commands },
  { "link.id", "Link", "uint16", hex = true },
  { "link.neighbor", "Neighbour", "uint16", hex = true },
  { "link.type", "Type", "uint8", { [0] = "unicast", [1] = "broadcast", [2] = "multicast" } },
  { "link.option", "Option", "uint8", { [0] = "transmit", [1] = "transmit-shared", [2] = "receive" } },
  { "link.slot_type", "Slot type", "uint8", { [0] = "data", [1] = "management" } },
  { "link.slot", "Slot", "uint16" },
  { "link.superframe_number", "Superframe number", "uint8" },
  { "superframe.id", "Superframe", "uint16" },
  { "superframe.multiple", "Multiple", "uint8" },
  { "superframe.slots", "Slots", "uint16" },
  { "superframe.active", "Active", "uint8" },
  { "superframe.active_slot", "Active from ASN", "uint64" },
  { "net.type", "Packet type", "uint8", { [0] = "data", [3] = "command" }, 0x03 },
  { "net.priority", "Priority", "uint8", { [0] = "alarm", [1] = "normal", [2] = "process data", [3] = "command" }, 0x30 },
  { "net.fragment", "Fragment", "bool", nil, 0x40 },
  { "net.dst", "Final destination", "uint16", hex = true },
  { "net.src", "Original source", "uint16", hex = true },
  { "net.route_id", "Route", "uint16" },
  { "net.timestamp", "Timestamp (slots)", "uint32" },
  { "net.length", "Payload length", "uint16" },
  { "net.fragment_tag", "Fragment tag", "uint8" },
  { "net.fragment_index", "Fragment index", "uint8" },
  { "net.fragment_count", "Fragment count", "uint8" },
  { "net.command", "Network command", "uint8", network_commands },
  { "app.mode", "Mode", "uint8", { [1] = "request", [9] = "response", [2] = "publish", [4] = "report" } },
  { "app.vcr", "VCR", "uint16" },
  { "app.sequence", "Sequence", "uint16" },
  { "app.method", "Method", "uint8", methods },
  { "app.member", "Member", "uint8" },
  { "app.object", "Object", "uint8" },
  { "app.index", "Attribute", "uint8" },
  { "app.length", "Data length", "uint8" },
  { "app.status", "Status", "uint8" },
  { "app.value", "Value", "float" },
  { "app.stamp", "Sampled in slot", "uint24" },
  { "data", "Data", "bytes" },
})

-- Adds fields given as name, octets, name, octets... Returns the last one's item.
local function add_all(at, tree, ...)
  local row, item = { ... }, nil
  for n = 1, #row, 2 do
    item = select(2, at:add_le(tree, f[row[n]], row[n + 1]))
  end
  return item
end

local function link_command(at, tree)
  local id = at:add(tree, f.command, 1):uint()
  while id <= 3 and at:left() >= LINK_OCTETS do
    add_all(at, add_all(at, tree, "link.id", 2), "link.neighbor", 2, "link.type", 1, "link.option", 1, "link.slot_type", 1,
      "link.slot", 2, "link.superframe_number", 1, "superframe.id", 2)
  end
  if id >= 4 and id <= 6 then
    add_all(at, tree, "superframe.id", 2, "superframe.multiple", 1, "superframe.slots", 2, "superframe.active", 1,
      "superframe.active_slot", 6)
  end
  return link_commands[id]
end

local function reading(at, tree)
  add_all(at, tree, "app.object", 1, "app.index", 1)
  local length = at:add(tree, f["app.length"], 1):uint()
  if length == 7 then
    add_all(at, tree, "app.value", 4, "app.stamp", 3)
  elseif length > 0 then
    at:add(tree, f.data, length)
  end
end

local function fixed(...)
  local row = { ... }
  return function(at, tree)
    add_all(at, tree, "app.object", 1, "app.index", 1, table.unpack(row))
  end
end

-- The fields of management methods are in the packet's comment.
local bodies = {
  ["read"] = fixed(),
  ["read-result"] = fixed("app.length", 1),
  ["write"] = fixed("app.length", 1),
  ["write-result"] = fixed("app.status", 1),
  ["report-ack"] = fixed("app.status", 1),
  ["publish"] = reading,
  ["report"] = reading,
  ["aggregate"] = function(at, tree)
    while at:left() > 0 do
      reading(at, add_all(at, tree, "app.member", 1))
    end
  end,
}

local function packet(at, tree)
  local control = at:add_bits(tree, f["net.type"], f["net.priority"], f["net.fragment"])
  add_all(at, tree, "net.dst", 2, "net.src", 2, "net.route_id", 2, "net.timestamp", 4, "net.length", 2)
  if fw.bits(control, 6) == 1 then
    add_all(at, tree, "net.fragment_tag", 1, "net.fragment_index", 1, "net.fragment_count", 1)
    return "fragment"
  elseif fw.bits(control, 0, 2) == 3 then
    return network_commands[at:add(tree, f["net.command"], 1):uint()]
  end
  add_all(at, tree, "app.mode", 1, "app.vcr", 2, "app.sequence", 2)
  local method = methods[at:add(tree, f["app.method"], 1):uint()]
  if bodies[method] then
    bodies[method](at, tree)
  end
  return method
end

-- Fieldwave's nodes mark their frames. Another's is known by a packet in clear whose length adds up.
local function has_telling_form(tvb, control)
  if fw.bits(control, 5, 3) == MARK then
    return fw.bits(fw.frame_control(), 12, 2) == 1 and fw.bits(control, 4) == 0
  end
  local length = tvb:len() - 1 - NETWORK_HEADER_OCTETS
  return (control == 0 or control == 2) and length > 0 and tvb(NETWORK_HEADER_OCTETS - 1, 2):le_uint() == length
end

local function dissect_data(tvb, pinfo, tree)
  local named = fw.named_protocol()
  if tvb:len() < 2 or (named and named ~= "wiapa") then
    return false
  end
  local control = tvb(0, 1):uint()
  local mic_octets = fw.bits(control, 2) * 4 * (1 + fw.bits(control, 3))
  local short_addresses = fw.bits(fw.frame_control(), 10, 2) == 2 and fw.bits(fw.frame_control(), 14, 2) == 2
  if tvb:len() < 2 + mic_octets or not (named or (short_addresses and has_telling_form(tvb, control))) then
    return false
  end
  local root, info = tree:add(proto, tvb()), nil
  fw.parse(root, tvb, 0, tvb:len() - mic_octets, function(at)
    at:add_bits(root, f.type, f.clock_recipient, f.secured, f.mic_option)
    if mic_octets > 0 then
      at:add_rest(root, f.enciphered)
      root:add(f.mic, tvb(tvb:len() - mic_octets))
      info = "secured"
    else
      info = (fw.bits(control, 0) == 1 and link_command or packet)(at, root)
      at:add_rest(root, f.data)
    end
  end)
  fw.finish(proto, "WIA-PA", info or "unknown", tvb, pinfo, tree)
  return true
end

local source_field = Field.new("wpan.src16")
local beacon_order_field = Field.new("wpan.beacon_order")

local function dissect_beacon(tvb, pinfo, tree)
  local source, order = source_field(), beacon_order_field()
  if not (beacon_lengths[tvb:len()] and source and order and order.value < 15 and source.value == 256 * tvb(0, 1):uint()) then
    return false
  end
  local root = tree:add(proto, tvb())
  fw.parse(root, tvb, 0, tvb:len(), function(at)
    add_all(at, root, "beacon.cluster", 1, "beacon.asn", 6, "beacon.term", 1, "beacon.next_channel", 1)
    if at:left() > 0 then
      add_all(at, root, "beacon.channel_map", 8)
    end
    at:add_rest(root, f.mic)
  end)
  fw.finish(proto, "WIA-PA", "beacon", tvb, pinfo, tree)
  return true
end

-- Wireshark allows a protocol one heuristic.
Proto("wiapa_beacon", "WIA-PA beacon"):register_heuristic("wpan.beacon", dissect_beacon)
proto:register_heuristic("wpan", dissect_data)
