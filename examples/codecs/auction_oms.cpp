// An OMS's codec for SSE TDGW Binary (auction) 0.57, with its adapter: it encodes requests and decodes reports.
//   g++ -std=c++17 -O2 -o auction_oms auction_oms.cpp
//   gatecert fuzz --protocol sse-auction --codec ./auction_oms
#include <charconv>
#include <cstdint>
#include <iostream>
#include <map>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

using std::string;
using std::string_view;
using Refusal = std::invalid_argument;

// ---- As much JSON as the adapter needs ----

struct Json {
  string text;
  std::vector<string> names;  // An object's. Empty for an array.
  std::vector<Json> items;

  const Json& operator[](const string& name) const {
    for (size_t at = 0; at < names.size(); at++)
      if (names[at] == name) return items[at];
    throw Refusal(name + " is missing");
  }
};

// Reads one value off the front. gatecert writes no spaces between tokens, and escapes only what JSON requires.
Json parse(string_view& in) {
  const auto next = [&in] {
    const char c = in.at(0);
    in.remove_prefix(1);
    return c;
  };
  Json json;
  const char opening = next();
  if (opening == '"') {
    for (char c; (c = next()) != '"'; json.text += c) {
      if (c != '\\') continue;
      c = next();
      if (const size_t at = string_view("bfnrt").find(c); at != string_view::npos) c = "\b\f\n\r\t"[at];
      else if (c == 'u') c = static_cast<char>(std::stoi(string{next(), next(), next(), next()}, nullptr, 16));
    }
  } else if (opening == '{' || opening == '[') {
    while (in.at(0) != '}' && in.at(0) != ']') {
      if (!json.items.empty()) next();
      if (opening == '{') json.names.push_back(parse(in).text), next();
      json.items.push_back(parse(in));
    }
    next();
  } else {
    for (json.text = opening; in.find_first_of(",]}") != 0;) json.text += next();
  }
  return json;
}

string hex(string_view bytes) {
  string text;
  for (const unsigned char byte : bytes) text += {"0123456789abcdef"[byte >> 4], "0123456789abcdef"[byte & 15]};
  return text;
}

string unhex(const string& text) {
  string bytes;
  for (size_t at = 0; at < text.size(); at += 2) bytes += static_cast<char>(std::stoi(text.substr(at, 2), nullptr, 16));
  return bytes;
}

string quote(string_view text) {
  string json = "\"";
  for (const char& c : text) json += c < ' ' || c > '~' || c == '"' || c == '\\' ? "\\u00" + hex({&c, 1}) : string(1, c);
  return json + '"';
}

// ---- The messages (chapter 4) ----

struct Field {
  enum Kind { Char, Unsigned, Decimal, Group };
  string name;
  Kind kind;
  size_t size;
  size_t places = 0;
  std::vector<Field> entry = {};
};
using Layout = std::vector<Field>;

Field text(string name, size_t width) { return {name, Field::Char, width}; }
Field whole(string name, size_t bits) { return {name, Field::Unsigned, bits / 8}; }
Field price(string name) { return {name, Field::Decimal, 8, 5}; }
Field quantity(string name) { return {name, Field::Decimal, 8, 3}; }
Field group(string name, Layout entry) { return {name, Field::Group, 2, 0, entry}; }

const Field Pbu = text("Pbu", 8), SetID = whole("SetID", 32), ReportIndex = whole("ReportIndex", 64),
            BizID = whole("BizID", 32), BizPbu = text("BizPbu", 8), ClOrdID = text("ClOrdID", 10),
            OrigClOrdID = text("OrigClOrdID", 10), SecurityID = text("SecurityID", 12), Account = text("Account", 13),
            OwnerType = whole("OwnerType", 8), Side = text("Side", 1), Price = price("Price"),
            OrderQty = quantity("OrderQty"), LeavesQty = quantity("LeavesQty"), OrdType = text("OrdType", 1),
            TimeInForce = text("TimeInForce", 1), CreditTag = text("CreditTag", 2), ExecType = text("ExecType", 1),
            ClearingFirm = text("ClearingFirm", 8), BranchID = text("BranchID", 8), OrdStatus = text("OrdStatus", 1),
            OrdRejReason = whole("OrdRejReason", 32), OrdCnfmID = text("OrdCnfmID", 16), Text = text("Text", 64),
            TradeDate = whole("TradeDate", 32), TransactTime = whole("TransactTime", 64),
            UserInfo = text("UserInfo", 32), PlatformID = whole("PlatformID", 16),
            BeginReportIndex = whole("BeginReportIndex", 64), EndReportIndex = whole("EndReportIndex", 64);

struct Message {
  string name;
  uint32_t type;
  enum { Sent, Received, Both } way;
  Layout layout;
};

const Layout header = {whole("MsgSeqNum", 64)};
const std::vector<Message> messages = {
    {"Logon", 40, Message::Both,
     {text("SenderCompID", 32), text("TargetCompID", 32), whole("HeartBtInt", 16), text("PrtclVersion", 8), TradeDate,
      whole("QSize", 32)}},
    {"Logout", 41, Message::Both, {whole("SessionStatus", 32), Text}},
    {"Heartbeat", 33, Message::Both, {}},
    {"NewOrderSingle", 58, Message::Sent,
     {BizID, BizPbu, ClOrdID, SecurityID, Account, OwnerType, Side, Price, OrderQty, OrdType, TimeInForce, TransactTime,
      CreditTag, ClearingFirm, BranchID, UserInfo}},
    {"OrderCancel", 61, Message::Sent,
     {BizID, BizPbu, ClOrdID, SecurityID, Account, OwnerType, Side, OrigClOrdID, TransactTime, BranchID, UserInfo}},
    {"ExecRptSync", 206, Message::Sent, {group("Groups", {Pbu, SetID, BeginReportIndex})}},
    {"ExecutionReport", 32, Message::Received,
     {Pbu, SetID, ReportIndex, BizID, ExecType, BizPbu, ClOrdID, SecurityID, Account, OwnerType, Side, Price, OrderQty,
      LeavesQty, quantity("CxlQty"), OrdType, TimeInForce, OrdStatus, CreditTag, OrigClOrdID, ClearingFirm, BranchID,
      OrdRejReason, OrdCnfmID, text("OrigOrdCnfmID", 16), TradeDate, TransactTime, UserInfo}},
    {"CancelReject", 59, Message::Received,
     {Pbu, SetID, ReportIndex, BizID, BizPbu, ClOrdID, SecurityID, OrigClOrdID, BranchID, whole("CxlRejReason", 32),
      TradeDate, TransactTime, UserInfo}},
    {"TradeReport", 103, Message::Received,
     {Pbu, SetID, ReportIndex, BizID, ExecType, BizPbu, ClOrdID, SecurityID, Account, OwnerType,
      whole("OrderEntryTime", 64), price("LastPx"), quantity("LastQty"), price("GrossTradeAmt"), Side, OrderQty,
      LeavesQty, OrdStatus, CreditTag, ClearingFirm, BranchID, text("TrdCnfmID", 16), OrdCnfmID, TradeDate,
      TransactTime, UserInfo}},
    {"OrderReject", 204, Message::Received,
     {BizID, BizPbu, ClOrdID, SecurityID, OrdRejReason, TradeDate, TransactTime, UserInfo}},
    {"PlatformState", 209, Message::Received, {PlatformID, whole("PlatformState", 16)}},
    {"ExecRptInfo", 208, Message::Received, {PlatformID, group("Pbus", {Pbu}), group("Sets", {SetID})}},
    {"ExecRptSyncRsp", 207, Message::Received,
     {group("Groups", {Pbu, SetID, BeginReportIndex, EndReportIndex, whole("RejReason", 32), Text})}},
    {"ExecRptEndOfStream", 210, Message::Received, {Pbu, SetID, EndReportIndex}},
};

// ---- The codec ----

constexpr size_t kHeader = 16, kTrailer = 4, kMaxFrame = 4096;

string bigEndian(uint64_t value, size_t size) {
  if (size < 8 && value >> (8 * size)) throw Refusal("the number does not fit");
  string bytes;
  while (size-- > 0) bytes += static_cast<char>(value >> (8 * size));
  return bytes;
}

uint64_t valueOf(string_view bytes) {
  uint64_t value = 0;
  for (const unsigned char byte : bytes) value = value << 8 | byte;
  return value;
}

uint64_t checksum(string_view bytes) {
  uint8_t sum = 0;
  for (const char byte : bytes) sum += byte;
  return sum;
}

template <typename Integer>
Integer units(string text, size_t places) {
  const size_t point = text.find('.'), given = point == string::npos ? 0 : text.size() - point - 1;
  if (given > places) throw Refusal(text + " has too many places");
  if (point != string::npos) text.erase(point, 1);
  text.append(places - given, '0');
  Integer value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || *end) throw Refusal(text + " does not fit");
  return value;
}

string decimal(int64_t units, size_t places) {
  string digits = std::to_string(units).substr(units < 0);
  if (digits.size() <= places) digits.insert(0, places + 1 - digits.size(), '0');
  return (units < 0 ? "-" : "") + digits.insert(digits.size() - places, ".");
}

string write(const Layout& layout, const Json& fields) {
  string bytes;
  for (const Field& field : layout) {
    const Json& value = fields[field.name];
    if (field.kind == Field::Char) {
      if (value.text.size() > field.size) throw Refusal(field.name + " is too long");
      bytes += value.text + string(field.size - value.text.size(), ' ');
    } else if (field.kind == Field::Group) {
      bytes += bigEndian(value.items.size(), field.size);
      for (const Json& entry : value.items) bytes += write(field.entry, entry);
    } else {
      const bool scaled = field.kind == Field::Decimal;
      bytes += bigEndian(scaled ? units<int64_t>(value.text, field.places) : units<uint64_t>(value.text, 0), field.size);
    }
  }
  return bytes;
}

// Reads a layout off the front of the bytes, as a JSON object.
string read(const Layout& layout, string_view& rest) {
  string json;
  for (const Field& field : layout) {
    if (rest.size() < field.size) throw Refusal("the body ends before " + field.name);
    const string_view bytes = rest.substr(0, field.size);
    rest.remove_prefix(field.size);
    json += (json.empty() ? "" : ",") + quote(field.name) + ":";
    if (field.kind == Field::Char) json += quote(bytes.substr(0, bytes.find_last_not_of(' ') + 1));
    if (field.kind == Field::Unsigned) json += quote(std::to_string(valueOf(bytes)));
    if (field.kind == Field::Decimal) json += quote(decimal(static_cast<int64_t>(valueOf(bytes)), field.places));
    if (field.kind != Field::Group) continue;
    json += "[";
    for (uint64_t at = 0; at < valueOf(bytes); at++) json += (at ? "," : "") + read(field.entry, rest);
    json += "]";
  }
  return "{" + json + "}";
}

// Until the header has arrived, the least that the frame can be.
size_t frameLength(string_view held) {
  const uint64_t length = kHeader + (held.size() < kHeader ? 0 : valueOf(held.substr(12, 4))) + kTrailer;
  if (length > kMaxFrame) throw Refusal("the frame is larger than 4K");
  return length;
}

// ---- The adapter: each operation returns the members of its answer ----

string hello(const Json& request) {
  if (request["protocol"].text != "sse-auction") throw Refusal("this example knows only sse-auction");
  string sent, received;
  for (const Message& message : messages) {
    if (message.way != Message::Received) sent += "," + quote(message.name);
    if (message.way != Message::Sent) received += "," + quote(message.name);
  }
  return R"("split":true,"encode":[)" + sent.substr(1) + R"(],"decode":[)" + received.substr(1) + "]";
}

string encode(const Json& request) {
  for (const Message& message : messages) {
    if (message.name != request["message"].text) continue;
    const string body = write(message.layout, request["fields"]);
    const string summed = bigEndian(message.type, 4) + write(header, request["header"]) + bigEndian(body.size(), 4) + body;
    return R"("frame":)" + quote(hex(summed + bigEndian(checksum(summed), kTrailer)));
  }
  throw Refusal("no such message");
}

// An unknown type, and bytes after the last known field, are ignored (4.1.2).
string decode(const Json& request) {
  const string frame = unhex(request["frame"].text);
  if (frameLength(frame) != frame.size()) throw Refusal("not one whole frame");
  const string_view summed(frame.data(), frame.size() - kTrailer);
  if (valueOf(frame.substr(summed.size())) != checksum(summed)) throw Refusal("wrong checksum");
  for (const Message& message : messages) {
    if (message.type != valueOf(summed.substr(0, 4)) || message.way == Message::Sent) continue;
    string_view head = summed.substr(4), body = summed.substr(kHeader);
    return R"("message":)" + quote(message.name) + R"(,"header":)" + read(header, head) + R"(,"fields":)" +
           read(message.layout, body);
  }
  return R"("ignored":true)";
}

string split(const Json& request) {
  string held, frames;
  for (const Json& chunk : request["chunks"].items) {
    held += unhex(chunk.text);
    for (size_t length; (length = frameLength(held)) <= held.size(); held.erase(0, length))
      frames += (frames.empty() ? "" : ",") + quote(hex(held.substr(0, length)));
  }
  return R"("frames":[)" + frames + "]";
}

int main() {
  std::ios::sync_with_stdio(false);
  const std::map<string, string (*)(const Json&)> operations = {
      {"hello", hello}, {"encode", encode}, {"decode", decode}, {"split", split}};
  for (string line; std::getline(std::cin, line);) {
    string_view rest = line;
    const Json request = parse(rest);
    string members;
    try {
      members = operations.at(request["op"].text)(request);
    } catch (const Refusal& refusal) {
      members = R"("error":)" + quote(refusal.what());
    }
    std::cout << R"({"id":)" << request["id"].text << "," << members << "}" << std::endl;
  }
}
