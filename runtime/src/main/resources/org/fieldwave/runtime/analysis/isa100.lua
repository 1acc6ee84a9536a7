-- ISA100.11a for Wireshark: the link layer after its 802.15.4 header, the network and transport headers, and the
-- application messages that are in clear.
local fw = require("fieldwave")

local proto = Proto("isa100", "ISA100.11a")

local MIC_OCTETS = 4
local AUTHENTICATED, ENCRYPTED = 0x09, 0x0d
local EXECUTE = 5
local PROVISIONING_SUBNET = 1
local pan_fields = { Field.new("wpan.src_pan"), Field.new("wpan.dst_pan") }
local unicast_controls = { [0x9841] = true, [0xd841] = true, [0x9c41] = true, [0xdc41] = true }
local ADVERTISEMENT_CONTROL, BARE_CONTROL, NAMED_ACK_CONTROL = 0x9001, 0x1001, 0xd001
local aux_types = { [0] = "advertisement", [1] = "solicitation", [2] = "activate link", [3] = "signal report" }
local ack_kinds = { [0] = "accepted", [1] = "congested", [2] = "queue full", [3] = "clock stale" }
local securities = { [AUTHENTICATED] = "MIC-32", [ENCRYPTED] = "encrypted, MIC-32" }
local forms = { [0] = "offset", [1] = "offset and interval", [2] = "range" }
local services = { [0] = "publish", [1] = "alert", [2] = "alert ack", [3] = "read", [4] = "write", [EXECUTE] = "execute",
  [6] = "tunnel" }

local f = fw.fields(proto, {
  { "provisioning", "In the provisioning subnet", "bool" },
  { "ack_wanted", "Acknowledgement wanted", "bool", nil, 0x80 },
  { "signal_wanted", "Signal quality wanted", "bool", nil, 0x40 },
  { "eui64_wanted", "EUI-64 wanted", "bool", nil, 0x20 },
  { "clock_wanted", "Clock correction wanted", "bool", nil, 0x04 },
  { "security", "Security", "uint8", securities, hex = true },
  { "key_id", "Key id", "uint8" },
  { "slow_hop_offset", "Slow-hop offset", "uint16" },
  { "mic", "MIC", "bytes" },
  { "ack.kind", "Acknowledgement", "uint8", ack_kinds, 0x30 },
  { "ack.arrival", "Arrival in the slot (2^-20 s)", "uint16" },
  { "aux.type", "Auxiliary subheader", "uint8", aux_types, 0xe0 },
  { "aux.interval", "Interval", "uint16" },
  { "aux.subnet", "Subnet id", "uint16", hex = true },
  { "aux.link", "Link id", "uint16" },
  { "aux.duration", "Duration", "uint8" },
  { "aux.level", "Level (dBm + 64)", "int8" },
  { "aux.quality", "Signal quality", "uint8" },
  { "adv.seconds", "TAI (s)", "uint32" },
  { "adv.fraction", "TAI fraction (2^-15 s)", "uint16" },
  { "adv.slot_length", "Slot length (2^-20 s)", "uint16" },
  { "adv.pattern", "Hop pattern", "uint16" },
  { "adv.channel_birth", "Channel birth", "uint8" },
  { "adv.slots", "Superframe period", "uint16" },
  { "adv.birth", "Superframe birth", "uint16" },
  { "adv.slots_per_hop", "Slots per hop", "uint16" },
  { "adv.channel_map", "Channel map, from channel 11", "uint16", hex = true },
  { "adv.backoff", "Back-off limit", "uint8", nil, 0xf0 },
  { "adv.timeout", "Join time-out (2^n s)", "uint8", nil, 0x0f },
  { "adv.transmit_form", "Form of the join transmit link", "uint8", forms, 0xc0 },
  { "adv.receive_form", "Form of the join receive link", "uint8", forms, 0x30 },
  { "adv.transmit", "Join transmit", "uint16" },
  { "adv.receive", "Join receive", "uint16" },
  { "adv.scan", "Scan", "uint16" },
  { "adv.checksum", "Checksum", "uint16", hex = true },
  { "route.compressed", "Route compressed", "bool", nil, 0x80 },
  { "route.priority", "Priority", "uint8", nil, 0x78 },
  { "route.limit", "Forwarding limit", "uint8" },
  { "route.count", "Route entries", "uint8" },
  { "route.graph", "Graph id", "uint16" },
  { "route.hop", "Hop", "uint16", hex = true },
  { "route.discard_eligible", "Discard eligible", "bool", nil, 0x80 },
  { "route.last_hop", "From a backbone router", "bool", nil, 0x40 },
  { "route.ecn", "Congestion", "uint8", nil, 0x30 },
  { "route.src", "Source (0: the sender)", "uint16", hex = true },
  { "route.dst", "Destination (0: the receiver)", "uint16", hex = true },
  { "net.dispatch", "Network header", "uint8", hex = true },
  { "net.contract", "Contract id", "uint16" },
  { "net.hop_limit", "Hop limit", "uint8" },
  { "net.size", "Size of the fragmented packet", "uint16", nil, 0x07ff },
  { "net.tag", "Fragment tag", "uint16" },
  { "net.offset", "Fragment offset (8 octets)", "uint8" },
  { "udp.encoding", "UDP encoding", "uint8", hex = true },
  { "udp.src_port", "Source port (from 0xf0b0)", "uint8", nil, 0xf0 },
  { "udp.dst_port", "Destination port (from 0xf0b0)", "uint8", nil, 0x0f },
  { "udp.checksum", "Checksum", "uint16", hex = true },
  { "udp.security", "Transport security", "uint8", hex = true },
  { "udp.key_id", "Transport key id", "uint8" },
  { "udp.time", "Time and counter", "uint16", hex = true },
  { "app.response", "Response", "bool", nil, 0x80 },
  { "app.service", "Service", "uint8", services, 0x1f },
  { "app.src_object", "Source object", "uint8", nil, 0xf0 },
  { "app.dst_object", "Destination object", "uint8", nil, 0x0f },
  { "app.id", "Request id", "uint8" },
  { "app.method", "Method", "uint8" },
  { "app.result", "Result code", "uint8" },
  { "data", "Data", "bytes" },
  { "enciphered", "Enciphered, or a fragment", "bytes" },
})

-- The link layer's number of one or two octets.
local function extensible(at, tree, name)
  local length = at:left() > 0 and 1 + at.tvb(at.at, 1):uint() % 2 or 1
  local range = at:take(length)
  tree:add(f[name], range, fw.bits(range:le_uint(), 1, 15))
end

local function slots(at, tree, name, form)
  for _ = 1, form == 0 and 1 or 2 do
    extensible(at, tree, name)
  end
end

local function advertisement(at, tree, options)
  at:add_le(tree, f["adv.seconds"], 4)
  at:add_le(tree, f["adv.fraction"], 2)
  at:add_le(tree, f["adv.slot_length"], 2)
  extensible(at, tree, "adv.pattern")
  at:add(tree, f["adv.channel_birth"], 1)
  extensible(at, tree, "adv.slots")
  extensible(at, tree, "adv.birth")
  if fw.bits(options, 3) == 1 then
    extensible(at, tree, "adv.slots_per_hop")
  end
  if fw.bits(options, 4) == 1 then
    at:add_le(tree, f["adv.channel_map"], 2)
  end
  at:add_bits(tree, f["adv.backoff"], f["adv.timeout"])
  local link_forms = at:add_bits(tree, f["adv.transmit_form"], f["adv.receive_form"])
  slots(at, tree, "adv.transmit", fw.bits(link_forms, 6, 2))
  slots(at, tree, "adv.receive", fw.bits(link_forms, 4, 2))
  if fw.bits(link_forms, 3) == 1 then
    slots(at, tree, "adv.scan", fw.bits(link_forms, 1, 2))
  end
  at:add(tree, f["adv.checksum"], 2)
end

-- Returns its name.
local function auxiliary(at, parent)
  local range, tree = at:add(parent, f["aux.type"], 1)
  local name = aux_types[fw.bits(range:uint(), 5, 3)]
  if name == "advertisement" then
    advertisement(at, tree, range:uint())
  elseif name == "solicitation" then
    at:add_le(tree, f["aux.interval"], 2)
    if fw.bits(range:uint(), 0) == 1 then
      at:add_le(tree, f["aux.subnet"], 2)
    end
  elseif name == "activate link" then
    extensible(at, tree, "aux.link")
    at:add(tree, f["aux.duration"], 1)
  elseif name == "signal report" then
    at:add(tree, f["aux.level"], 1)
    at:add(tree, f["aux.quality"], 1)
  end
  return name
end

local function route(at, tree)
  local first = at:add_bits(tree, f["route.compressed"], f["route.priority"])
  if first % 8 == 7 then
    at:add(tree, f["route.limit"], 1)
  else
    tree:add(f["route.limit"], at.tvb(at.at - 1, 1), first % 8)
  end
  if first >= 0x80 then
    at:add(tree, f["route.graph"], 1)
  else
    for _ = 1, at:add(tree, f["route.count"], 1):uint() do
      local entry = at:take(2)
      local is_graph = fw.bits(entry:le_uint(), 12, 4) == 0xa
      tree:add(f[is_graph and "route.graph" or "route.hop"], entry, entry:le_uint() - (is_graph and 0xa000 or 0))
    end
  end
  at:add_bits(tree, f["route.discard_eligible"], f["route.last_hop"], f["route.ecn"])
  extensible(at, tree, "route.src")
  extensible(at, tree, "route.dst")
end

-- Only a join is in clear, and that is method calls between objects with small ids.
local function messages(at, tree)
  while at:left() > 0 and at.tvb(at.at, 1):uint() % 0x80 == EXECUTE do
    local is_response = at:add_bits(tree, f["app.response"], f["app.service"]) >= 0x80
    at:add_bits(tree, f["app.src_object"], f["app.dst_object"])
    at:add(tree, f["app.id"], 1)
    at:take(is_response and 1 or 0)
    at:add(tree, f[is_response and "app.result" or "app.method"], 1)
    local length = at:take(1):uint()
    if length > 0 then
      at:add(tree, f.data, length)
    end
  end
  at:add_rest(tree, f.data)
end

local function datagram(at, tree, has_encoding)
  local has_checksum = has_encoding and at:add(tree, f["udp.encoding"], 1):uint() == 0xf3
  at:add_bits(tree, f["udp.src_port"], f["udp.dst_port"])
  if has_checksum then
    at:add(tree, f["udp.checksum"], 2)
  end
  local security = at:add(tree, f["udp.security"], 1):uint()
  if security == ENCRYPTED then
    at:add(tree, f["udp.key_id"], 1)
  end
  at:add(tree, f["udp.time"], 2)
  if security == 0 then
    messages(at, tree)
  end
end

local function packet(at, tree)
  local dispatch = at.tvb(at.at, 1):uint()
  if dispatch >= 0xc0 then
    at:add(tree, f["net.size"], 2)
    at:add(tree, f["net.tag"], 2)
    if dispatch >= 0xe0 then
      at:add(tree, f["net.offset"], 1)
    end
    return
  end
  at:add(tree, f["net.dispatch"], 1)
  if dispatch ~= 1 then
    at:take(1)
    if fw.bits(dispatch, 4) == 0 then
      at:take(1)
      at:add(tree, f["net.contract"], 2)
    end
    if dispatch % 4 == 0 then
      at:add(tree, f["net.hop_limit"], 1)
    end
  end
  datagram(at, tree, dispatch ~= 1)
end

-- These two return what to call the frame.
local function frame(at, tree)
  local name = "poll"
  local flags = at:add_bits(tree, f.ack_wanted, f.signal_wanted, f.eui64_wanted, f.clock_wanted)
  local security = at:add(tree, f.security, 1):uint()
  at:add(tree, f.key_id, 1)
  if fw.bits(flags, 3) == 1 then
    extensible(at, tree, "slow_hop_offset")
  end
  if fw.bits(flags, 4) == 1 then
    name = auxiliary(at, tree) or name
  end
  if at:left() == 0 then
    return name
  end
  route(at, tree)
  if security == AUTHENTICATED and at:left() > 0 then
    packet(at, tree)
  end
  at:add_rest(tree, f.enciphered)
  return "data"
end

local function ack(at, tree)
  local flags = at:add_bits(tree, f["ack.kind"])
  if fw.bits(flags, 7) == 1 then
    at:add_le(tree, f["ack.arrival"], 2)
  end
  if fw.bits(flags, 6) == 1 then
    extensible(at, tree, "slow_hop_offset")
  end
  if fw.bits(flags, 3) == 1 then
    auxiliary(at, tree)
  end
  return "ack"
end

local function reader_of(tvb)
  local control, first = fw.frame_control(), tvb(0, 1):uint()
  if (control == BARE_CONTROL or control == NAMED_ACK_CONTROL) and fw.bits(first, 1, 2) == 1 then
    return ack
  end
  local has_form = tvb:len() >= 3 + MIC_OCTETS and first % 4 == 0 and securities[tvb(1, 1):uint()]
  if has_form and (unicast_controls[control] or control == ADVERTISEMENT_CONTROL or control == BARE_CONTROL) then
    return frame
  end
end

local function is_provisioning()
  local pan = pan_fields[1]() or pan_fields[2]()
  return pan ~= nil and pan.value == PROVISIONING_SUBNET
end

local function dissect(tvb, pinfo, tree)
  local reader = tvb:len() > MIC_OCTETS and (fw.named_protocol() or "isa100") == "isa100" and reader_of(tvb)
  if not reader then
    return false
  end
  local root = tree:add(proto, tvb())
  local mic_offset = tvb:len() - MIC_OCTETS
  local name = "malformed"
  fw.parse(root, tvb, 0, mic_offset, function(at)
    name = reader(at, root)
  end)
  if reader == frame and is_provisioning() then
    root:add(f.provisioning, true):set_generated()
    name = name .. " (provisioning)"
  end
  root:add(f.mic, tvb(mic_offset, MIC_OCTETS))
  fw.finish(proto, "ISA100.11a", name, tvb, pinfo, tree)
  return true
end

proto:register_heuristic("wpan", dissect)
