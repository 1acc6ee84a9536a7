-- WirelessHART for Wireshark: the DLPDU after its 802.15.4 header, advertisements, and the NPDU's header.
local fw = require("fieldwave")

local proto = Proto("wirelesshart", "WirelessHART")

local ACK, ADVERTISE, KEEP_ALIVE, DISCONNECT, DATA = 0, 1, 2, 3, 7
local MIC_OCTETS = 4
local types = { [ACK] = "ack", [ADVERTISE] = "advertise", [KEEP_ALIVE] = "keep-alive", [DISCONNECT] = "disconnect",
  [DATA] = "data" }
local priorities = { [0] = "alarm", [1] = "normal", [2] = "process data", [3] = "command" }
local ack_codes = { [0] = "accepted", [61] = "no buffer", [62] = "no alarm buffer", [63] = "priority too low" }
local key_types = { [0] = "session", [1] = "join", [2] = "handheld" }
local frame_controls = { [0x8841] = true, [0x8c41] = true, [0xc841] = true, [0xcc41] = true }

local f = fw.fields(proto, {
  { "priority", "Priority", "uint8", priorities, 0x30 },
  { "network_key", "Key", "bool", { "network", "well-known" }, 0x08 },
  { "type", "Type", "uint8", types, 0x07 },
  { "mic", "MIC", "bytes" },
  { "ack.code", "Response code", "uint8", ack_codes },
  { "ack.time_adjust", "Time adjustment (us)", "int16" },
  { "adv.asn", "ASN", "uint64" },
  { "adv.security_level", "Security level", "uint8", nil, 0xf0 },
  { "adv.join_priority", "Join priority", "uint8", nil, 0x0f },
  { "adv.channel_bits", "Bits in the channel map", "uint8" },
  { "adv.channel_map", "Channel map, from channel 11", "uint16", hex = true },
  { "adv.graph", "Graph id", "uint16" },
  { "adv.superframes", "Superframes", "uint8" },
  { "adv.superframe", "Superframe", "uint8" },
  { "adv.slots", "Slots", "uint16" },
  { "adv.links", "Links", "uint8" },
  { "adv.slot", "Link in slot", "uint16" },
  { "adv.joiner_transmits", "Joining device", "bool", { "transmits", "listens" }, 0x40 },
  { "adv.channel_offset", "Channel offset", "uint8", nil, 0x3f },
  { "net.control", "Network control", "uint8", hex = true },
  { "net.ttl", "TTL", "uint8" },
  { "net.asn_snippet", "ASN snippet", "uint16" },
  { "net.graph", "Graph id", "uint16" },
  { "net.dst", "Final destination", "uint16", hex = true },
  { "net.dst64", "Final destination", "uint64", hex = true },
  { "net.src", "Original source", "uint16", hex = true },
  { "net.src64", "Original source", "uint64", hex = true },
  { "net.proxy", "Proxy", "uint16", hex = true },
  { "net.hop", "Source route hop", "uint16", hex = true },
  { "net.key_type", "Key type", "uint8", key_types, 0x0f },
  { "net.counter", "Nonce counter", "uint32" },
  { "net.mic", "Network MIC", "bytes" },
  { "net.enciphered", "Enciphered TPDU", "bytes" },
})

local function ack(at, tree)
  at:add(tree, f["ack.code"], 1)
  at:add(tree, f["ack.time_adjust"], 2)
end

local function advertisement(at, tree)
  at:add(tree, f["adv.asn"], 5)
  at:add_bits(tree, f["adv.security_level"], f["adv.join_priority"])
  at:add(tree, f["adv.channel_bits"], 1)
  at:add_le(tree, f["adv.channel_map"], 2)
  at:add(tree, f["adv.graph"], 2)
  for _ = 1, at:add(tree, f["adv.superframes"], 1):uint() do
    local _, superframe = at:add(tree, f["adv.superframe"], 1)
    at:add(superframe, f["adv.slots"], 2)
    for _ = 1, at:add(superframe, f["adv.links"], 1):uint() do
      local _, link = at:add(superframe, f["adv.slot"], 2)
      at:add_bits(link, f["adv.joiner_transmits"], f["adv.channel_offset"])
    end
  end
end

local function address(at, tree, name, is_long)
  at:add(tree, f[is_long == 1 and name .. "64" or name], is_long == 1 and 8 or 2)
end

local function packet(at, tree)
  local control = at:add_bits(tree, f["net.control"])
  at:add(tree, f["net.ttl"], 1)
  at:add(tree, f["net.asn_snippet"], 2)
  at:add(tree, f["net.graph"], 2)
  address(at, tree, "net.dst", fw.bits(control, 7))
  address(at, tree, "net.src", fw.bits(control, 6))
  if fw.bits(control, 2) == 1 then
    at:add(tree, f["net.proxy"], 2)
  end
  for _ = 1, 4 * (fw.bits(control, 0) + fw.bits(control, 1)) do
    at:add(tree, f["net.hop"], 2)
  end
  local key_type = at:add_bits(tree, f["net.key_type"]) % 16
  at:add(tree, f["net.counter"], key_type == 0 and 1 or 4)
  at:add(tree, f["net.mic"], MIC_OCTETS)
  at:add_rest(tree, f["net.enciphered"])
end

local payloads = { [ACK] = ack, [ADVERTISE] = advertisement, [DATA] = packet }

-- Zigbee has the same MAC header, so each type's payload must have its own form.
local function has_telling_form(tvb, kind)
  local length = tvb:len() - 1 - MIC_OCTETS
  if kind == ACK then
    return length == 3 and ack_codes[tvb(1, 1):uint()] ~= nil
  elseif kind == ADVERTISE then
    return length >= 12 and fw.bits(tvb(0, 1):uint(), 3) == 0 and tvb(5, 1):uint() == fw.sequence()
  elseif kind == DATA then
    return length >= 16 and fw.bits(tvb(1, 1):uint(), 3, 3) == 0
  end
  return length == 0
end

local function dissect(tvb, pinfo, tree)
  if not frame_controls[fw.frame_control()] or tvb:len() < 1 + MIC_OCTETS then
    return false
  end
  local specifier = tvb(0, 1):uint()
  local kind = fw.bits(specifier, 0, 3)
  if specifier >= 0x40 or not types[kind] or not (fw.named_protocol() == "wirelesshart" or has_telling_form(tvb, kind)) then
    return false
  end
  local root = tree:add(proto, tvb())
  local mic_offset = tvb:len() - MIC_OCTETS
  fw.parse(root, tvb, 0, mic_offset, function(at)
    at:add_bits(root, f.priority, f.network_key, f.type)
    if payloads[kind] then
      payloads[kind](at, root)
    end
  end)
  root:add(f.mic, tvb(mic_offset, MIC_OCTETS))
  fw.finish(proto, "WirelessHART", types[kind], tvb, pinfo, tree)
  return true
end

proto:register_heuristic("wpan", dissect)
