
-- `gatecert schema --format wireshark` puts NAME, TITLE, HEADER, TRAILER and MESSAGES in front of this program.
local proto = Proto(NAME, TITLE)
proto.prefs.port = Pref.uint("TCP port", 0, "The gateway's port; or use Decode As")

-- A name filters as a number only if it is a whole number in every message that has it.
local kinds, fields = {}, {}
local function note(layout, in_text)
  for _, field in ipairs(layout) do
    local whole = field.type == "integer" and not in_text and not field.secret
    local kind = whole and (field.signed and "int64" or "uint64") or "string"
    kinds[field.name] = (kinds[field.name] or kind) == kind and kind or "string"
    note({ field.count or field.length }, in_text)
    note(field.fields or {}, in_text or field.type == "record")
  end
end
note(HEADER)
note(TRAILER)
local by_type = {}
for _, message in ipairs(MESSAGES) do
  note(message.fields)
  by_type[message.msgType] = by_type[message.msgType] or {}
  table.insert(by_type[message.msgType], message)
end
kinds.message = "string"
for name, kind in pairs(kinds) do
  fields[name] = ProtoField[kind](NAME .. "." .. name:gsub("%W+", "_"), name)
end
proto.fields = fields

local problem = ProtoExpert.new(NAME .. ".malformed", "Malformed", expert.group.MALFORMED, expert.severity.ERROR)
proto.experts = { problem }

local function size_of(layout)
  local size = 0
  for _, field in ipairs(layout) do size = size + field.width end
  return size
end
local HEADER_SIZE, TRAILER_SIZE = size_of(HEADER), size_of(TRAILER)

-- No price passes through a float.
local function with_scale(digits, scale)
  local sign, rest = digits:match("^(-?)(%d+)$")
  rest = string.rep("0", scale + 1 - #rest) .. rest
  return sign .. rest:sub(1, -scale - 1) .. "." .. rest:sub(-scale)
end

local function number_in(range, field)
  if not field.signed then return range:uint64() end
  return field.width == 8 and range:int64() or Int64(range:int())
end

local function text_of(range, field)
  if field.type == "text" then return (range:string(ENC_UTF_8):gsub(" +$", "")) end
  local digits = tostring(number_in(range, field))
  return field.scale and with_scale(digits, field.scale) or digits
end

local function add(tree, range, field, text)
  if field.secret and text ~= "" then return tree:add(fields[field.name], range, "********") end
  local item = tree:add(fields[field.name], range, kinds[field.name] == "string" and text or number_in(range, field))
  local meaning = field.meanings and field.meanings[text]
  return meaning and item:append_text(" (" .. meaning .. ")") or item
end

local function by_tag(layout, found)
  for _, field in ipairs(layout) do
    found[field.tag] = field.count or field
    by_tag(field.fields or {}, found)
  end
  return found
end

local function add_step_text(tree, range, layout)
  local known = by_tag(layout, {})
  for at, tag, value in range:raw():gmatch("()(%d+)=([^\1]*)\1") do
    local field, part = known[tonumber(tag)], range(at - 1, #tag + #value + 2)
    if field then add(tree, part, field, (value:gsub(" +$", ""))) else tree:add(part, "Tag " .. tag) end
  end
end

-- Returns the offset after the layout, or nil if it does not fit. Without a tree it only collects the values.
local function walk(body, at, layout, tree, values)
  for _, field in ipairs(layout) do
    local scalar = field.count or field.length or field
    if at + scalar.width > body:len() then return nil end
    local range = body(at, scalar.width)
    values[field.name] = text_of(range, scalar)
    local item = tree and add(tree, range, scalar, values[field.name])
    at = at + scalar.width
    if field.count then
      for entry = 1, tonumber(values[field.name]) do
        at = walk(body, at, field.fields, item and item:add(range, "Entry " .. entry), {})
        if not at then return nil end
      end
    elseif field.length then
      local length = tonumber(values[field.name])
      if length < 0 or at + length > body:len() then return nil end
      values[field.name] = length > 0 and body(at, length):raw() or ""
      if tree and length > 0 then
        local part = body(at, length)
        local inner = tree:add(fields[field.name], part, length .. " bytes")
        if field.fields then add_step_text(inner, part, field.fields) end
      end
      at = at + length
    end
  end
  return at
end

local function selects(message, values)
  for _, selector in ipairs(message.when) do
    local value = values[selector.field] or ""
    if selector.tag then value = ("\1" .. value):match("\1" .. selector.tag .. "=([^\1]*)\1") or "" end
    if not selector.values[value] then return false end
  end
  return true
end

-- Of the layouts that share a type, the first has the fields that select, and the last that fits is taken.
local function message_in(content, candidates)
  local values = {}
  walk(content, HEADER_SIZE, candidates[1].fields, nil, values)
  for index = #candidates, 2, -1 do
    local message = candidates[index]
    if selects(message, values) and walk(content, HEADER_SIZE, message.fields, nil, {}) then return message end
  end
  return candidates[1]
end

local function dissect_frame(frame, pinfo, root)
  local content = frame(0, frame:len() - TRAILER_SIZE):tvb()
  local candidates = by_type[frame(0, 4):uint()]
  local message = candidates and message_in(content, candidates)
  local name = message and message.name or "Type " .. frame(0, 4):uint()
  pinfo.cols.protocol = NAME
  pinfo.cols.info:append(" " .. name)

  local tree = root:add(proto, frame(), TITLE .. ", " .. name)
  tree:add(fields.message, frame(0, 4), name):set_generated()
  walk(frame, 0, HEADER, tree, {})
  if message and not walk(content, HEADER_SIZE, message.fields, tree, {}) then
    tree:add_proto_expert_info(problem, "The body is too short")
  end
  walk(frame, content:len(), TRAILER, tree, {})
  local sum, bytes = 0, content:raw()
  for index = 1, #bytes do sum = (sum + bytes:byte(index)) % 256 end
  if sum ~= frame(content:len(), 4):uint() then tree:add_proto_expert_info(problem, "The checksum should be " .. sum) end
  return frame:len()
end

local function frame_length(tvb, _, offset)
  return HEADER_SIZE + tvb(offset + HEADER_SIZE - 4, 4):uint() + TRAILER_SIZE
end

function proto.dissector(tvb, pinfo, root)
  dissect_tcp_pdus(tvb, root, HEADER_SIZE, frame_length, dissect_frame)
  return tvb:len()
end

local ports, port = DissectorTable.get("tcp.port"), 0
ports:add_for_decode_as(proto)
function proto.prefs_changed()
  if port ~= 0 then ports:remove(port, proto) end
  port = proto.prefs.port
  if port ~= 0 then ports:add(port, proto) end
end
