-- What Fieldwave's Wireshark dissectors share. Each protocol's file starts with: local fw = require("fieldwave")
--
-- A dissector reads what is in clear. What needs keys or memory, `fieldwave decode -o` has put in the packet's comment:
-- a first line "protocol: summary", then lines "path: name=value name=value".

-- Wireshark runs every file in its plugin folder, and the protocols' files ask for this one again.
if package.loaded.fieldwave then
  return package.loaded.fieldwave
end

local fw = {}
package.loaded.fieldwave = fw

local decoded = Proto("fieldwave", "Decoded by Fieldwave")
local summary = ProtoField.string("fieldwave.summary", "Summary")
local detail = ProtoField.string("fieldwave.detail", "Detail")
local link_mic = ProtoField.string("fieldwave.link.mic", "Link MIC")
local network_mic = ProtoField.string("fieldwave.network.mic", "Network MIC")
local command = ProtoField.uint16("fieldwave.command", "Command")
decoded.fields = { summary, detail, link_mic, network_mic, command }

local comment_field = Field.new("frame.comment")
local frame_control_field = Field.new("wpan.fcf")
local sequence_field = Field.new("wpan.seq_no")
local mic_fields = { link = link_mic, network = network_mic }

-- The bits of a number from `first` on. Arithmetic, since Lua 5.2 and 5.4 share no bit operators.
function fw.bits(value, first, count)
  return math.floor(value / 2 ^ first) % math.floor(2 ^ (count or 1))
end

local function value_of(field)
  local found = field()
  return found and found.value
end

-- Of the 802.15.4 header, in a heuristic dissector of "wpan".
function fw.frame_control()
  return value_of(frame_control_field)
end

function fw.sequence()
  return value_of(sequence_field)
end

-- The protocol that Fieldwave named in the packet's comment, or nil.
function fw.named_protocol()
  return (value_of(comment_field) or ""):match("^(%w+): ")
end

-- Makes a protocol's fields from rows of { name, label, type, [value names], [mask], hex = true }. Returns them by name.
function fw.fields(proto, rows)
  local by_name, all = {}, {}
  for _, row in ipairs(rows) do
    local name, label, kind = proto.name:lower() .. "." .. row[1], row[2], row[3]
    if kind == "bool" then
      by_name[row[1]] = ProtoField.bool(name, label, row[5] and 8 or base.NONE, row[4], row[5])
    elseif kind:match("int") then
      by_name[row[1]] = ProtoField[kind](name, label, row.hex and base.HEX or base.DEC, row[4], row[5])
    else
      by_name[row[1]] = ProtoField[kind](name, label)
    end
    all[#all + 1] = by_name[row[1]]
  end
  proto.fields = all
  return by_name
end

local Cursor = {}
Cursor.__index = Cursor
local CUT_SHORT = {}

-- Passes over `length` octets and returns their range.
function Cursor:take(length)
  if length > self:left() then
    error(CUT_SHORT)
  end
  self.at = self.at + length
  return self.tvb(self.at - length, length)
end

function Cursor:left()
  return self.stop - self.at
end

-- Adds the next octets to a tree as a field, most significant first. Returns their range and the new item.
function Cursor:add(tree, field, length)
  local range = self:take(length)
  return range, tree:add(field, range)
end

-- The same, least significant first.
function Cursor:add_le(tree, field, length)
  local range = self:take(length)
  return range, tree:add_le(field, range)
end

-- Adds one octet as each of several masked fields, and returns its value.
function Cursor:add_bits(tree, ...)
  local range = self:take(1)
  for _, field in ipairs({ ... }) do
    tree:add(field, range)
  end
  return range:uint()
end

function Cursor:add_rest(tree, field)
  if self:left() > 0 then
    self:add(tree, field, self:left())
  end
end

-- Runs `parse(cursor)` over the octets from `first` up to `stop`, and marks the tree if it wants more than there are.
function fw.parse(tree, tvb, first, stop, parse)
  local ok, problem = pcall(parse, setmetatable({ tvb = tvb, at = first, stop = stop }, Cursor))
  if not ok and problem ~= CUT_SHORT then
    error(problem, 0)
  elseif not ok then
    tree:add_expert_info(PI_MALFORMED, PI_ERROR, "Cut short")
  end
end

local function add_comment(lines, tvb, tree)
  local root = tree:add(decoded, tvb())
  root:add(summary, lines[1]):set_generated()
  for n = 2, #lines do
    local path, rest = lines[n]:match("^([%w_.]+): (.*)")
    local item = root:add(detail, lines[n]):set_text(lines[n])
    local mic = mic_fields[path] and rest:match("mic=([%w-]+)")
    local number = path and path:match("commands%.%d+$") and rest:match("^number=(%d+)")
    if mic then
      item:add(mic_fields[path], mic):set_generated()
    elseif number then
      item:add(command, tonumber(number)):set_generated()
    end
  end
end

-- Names the packet in the columns, and shows what Fieldwave decoded of it. `info` serves where it has no comment.
function fw.finish(proto, column, info, tvb, pinfo, tree)
  pinfo.cols.protocol = column
  if fw.named_protocol() == proto.name:lower() then
    local lines = {}
    for line in value_of(comment_field):gsub("^%w+: ", ""):gmatch("[^\n]+") do
      lines[#lines + 1] = line
    end
    info = lines[1] or info
    lines[1] = info
    add_comment(lines, tvb, tree)
  end
  pinfo.cols.info = info
end

return fw
