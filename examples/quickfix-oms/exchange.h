// What an exchange's STEP must tell the rest of the OMS, and helpers for its messages.
#pragma once

#include <quickfix/DataDictionary.h>
#include <quickfix/Group.h>
#include <quickfix/Message.h>

#include <algorithm>
#include <ctime>
#include <map>
#include <string>
#include <tuple>
#include <vector>

namespace tag {
using namespace FIX::FIELD;
const int GateWayPBU = 8560, NoGateWayPBUs = 8561, BeginReportIndex = 8562;
const int PlatformStatus = 10181, NoPartitions = 10196, PartitionNo = 10197;
}  // namespace tag

using Terms = std::map<std::string, std::string>;
using Fields = std::vector<std::pair<int, std::string>>;

// A sequence of reports, numbered from 1. SZSE's streams have no PBU.
struct Stream {
  std::string pbu, partition;
  bool operator<(const Stream& other) const { return std::tie(pbu, partition) < std::tie(other.pbu, other.partition); }
};

// An optional field is absent, or holds spaces. Either reads as "".
inline std::string text(const FIX::FieldMap& fields, int tag) {
  const std::string value = fields.isSetField(tag) ? fields.getField(tag) : "";
  return value.substr(0, value.find_last_not_of(' ') + 1);
}

inline std::string typeOf(const FIX::Message& message) { return text(message.getHeader(), tag::MsgType); }

inline std::vector<std::string> column(const FIX::Message& message, int count, int tag) {
  std::vector<std::string> values;
  for (size_t n = 1; n <= message.groupCount(count); n++) values.push_back(text(message.getGroupRef(n, count), tag));
  return values;
}

inline std::string party(const FIX::Message& message, const std::string& role) {
  const auto roles = column(message, tag::NoPartyIDs, tag::PartyRole);
  const size_t n = std::find(roles.begin(), roles.end(), role) - roles.begin();
  return n < roles.size() ? column(message, tag::NoPartyIDs, tag::PartyID)[n] : "";
}

inline FIX::Message compose(const std::string& type, const Fields& fields = {}) {
  FIX::Message message;
  message.getHeader().setField(tag::BeginString, "FIXT.1.1");
  message.getHeader().setField(tag::MsgType, type);
  for (const auto& field : fields) message.setField(field.first, field.second);
  return message;
}

// Adds an entry to a repeating group, with its fields in the order given.
inline void addEntry(FIX::Message& message, int count, const Fields& fields) {
  std::vector<int> order;
  for (const auto& field : fields) order.push_back(field.first);
  order.push_back(0);
  FIX::Group entry(count, order[0], order.data());
  for (const auto& field : fields) entry.setField(field.first, field.second);
  message.addGroup(entry);
}

inline std::string beijingNow(const char* format) {
  const time_t seconds = time(nullptr) + 8 * 3600;
  char buffer[32];
  return std::string(buffer, strftime(buffer, sizeof buffer, format, gmtime(&seconds)));
}

class Exchange {
 public:
  struct Facts {
    std::string targetCompId, version;
    int heartBtInt;
    std::string platformState, streamList, refusal;  // MsgTypes
    int reportIndex, refusedId, refusalCode;         // Tags
    std::string duplicateCode, logoutAnswerStatus;
  };

  Exchange(Facts facts, std::string pbu) : facts(facts), pbu(pbu) {}
  virtual ~Exchange() = default;

  virtual FIX::Message order(const Terms& terms) const = 0;
  virtual FIX::Message cancel(const FIX::Message& order) const = 0;
  virtual std::vector<Stream> streams(const FIX::Message& streamList) const = 0;
  virtual Stream streamOf(const FIX::Message& report) const = 0;
  // A message that takes a report index, and is about no order of ours.
  virtual bool isOtherReport(const FIX::Message&) const { return false; }
  virtual FIX::Message sync(const std::map<Stream, long long>& firstWanted) const = 0;

  const Facts facts;
  const std::string pbu;
  // Only the repeating groups, which QuickFIX cannot parse unaided.
  FIX::DataDictionary dictionary;

 protected:
  void declareGroup(const std::vector<std::string>& types, int count, const std::vector<int>& tags) {
    FIX::DataDictionary entry;
    for (int tag : tags) entry.addField(tag);
    for (const auto& type : types) dictionary.addGroup(type, count, tags[0], entry);
  }
};
