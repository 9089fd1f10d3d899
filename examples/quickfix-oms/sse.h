// SSE TDGW STEP (bond) 1.80. The numbers in comments are its sections.
#pragma once

#include "exchange.h"

class Sse : public Exchange {
 public:
  explicit Sse(const std::string& pbu) : Exchange(document(), pbu) {
    declareGroup({"D", "F", "8", "9", "U104"}, tag::NoPartyIDs, {tag::PartyID, tag::PartyRole});
    declareGroup({"U108"}, tag::NoGateWayPBUs, {tag::GateWayPBU});
    declareGroup({"U108"}, tag::NoPartitions, {tag::PartitionNo});
    declareGroup(
        {"U107"}, tag::NoPartitions,
        {tag::GateWayPBU, tag::PartitionNo, tag::BeginReportIndex, EndReportIndex, tag::OrdRejReason, tag::Text});
  }

  // 4.3.1
  FIX::Message order(const Terms& terms) const override {
    auto order = compose("D", {{tag::ApplID, terms.at("BizID")},
                               {tag::SecurityID, terms.at("SecurityID")},
                               {tag::OwnerType, "1"},
                               {tag::Side, terms.at("Side")},
                               {tag::Price, terms.at("Price")},
                               {tag::OrderQty, terms.at("OrderQty")},
                               {tag::OrdType, terms.at("OrdType")},
                               {tag::TimeInForce, terms.at("TimeInForce")},
                               {tag::TransactTime, now()}});
    if (terms.count("CreditTag")) order.setField(tag::CashMargin, terms.at("CreditTag"));
    addParties(order, terms.at("Account"));
    addParty(order, " ", "4");  // The clearing firm is reserved, and is one space.
    return order;
  }

  // 4.3.2
  FIX::Message cancel(const FIX::Message& order) const override {
    auto cancel = compose("F", {{tag::OrigClOrdID, text(order, tag::ClOrdID)}, {tag::TransactTime, now()}});
    for (int same : {tag::ApplID, tag::SecurityID, tag::OwnerType, tag::Side}) cancel.setField(same, text(order, same));
    addParties(cancel, party(order, "5"));
    return cancel;
  }

  // 3.2.5, 4.3.6: every PBU has a stream in every partition.
  std::vector<Stream> streams(const FIX::Message& info) const override {
    std::vector<Stream> streams;
    for (const auto& pbu : column(info, tag::NoGateWayPBUs, tag::GateWayPBU))
      for (const auto& partition : column(info, tag::NoPartitions, tag::PartitionNo))
        streams.push_back({pbu, partition});
    return streams;
  }

  // 4.3.3: role 17 is the logon or subscribed PBU.
  Stream streamOf(const FIX::Message& report) const override {
    return {party(report, "17"), text(report, tag::PartitionNo)};
  }

  // 4.3.7
  FIX::Message sync(const std::map<Stream, long long>& firstWanted) const override {
    auto sync = compose("U106");
    for (const auto& wanted : firstWanted)
      addEntry(sync, tag::NoPartitions,
               {{tag::GateWayPBU, wanted.first.pbu},
                {tag::PartitionNo, wanted.first.partition},
                {tag::BeginReportIndex, std::to_string(wanted.second)}});
    return sync;
  }

 private:
  enum { EndReportIndex = 8563, ReportIndex = 10079 };

  static Facts document() {
    Facts facts;
    facts.targetCompId = "TDGW";
    facts.version = "STEP1.20_SH_1.80";
    facts.heartBtInt = 30;
    facts.platformState = "U109";
    facts.streamList = "U108";
    facts.refusal = "U104";
    facts.reportIndex = ReportIndex;
    facts.refusedId = tag::ClOrdID;
    facts.refusalCode = tag::OrdRejReason;
    facts.duplicateCode = "11270";
    facts.logoutAnswerStatus = "0";
    return facts;
  }

  // 4.1.1: ntime counts in 100 ns.
  static std::string now() { return beijingNow("%H%M%S0000000"); }

  static void addParty(FIX::Message& message, const std::string& id, const std::string& role) {
    addEntry(message, tag::NoPartyIDs, {{tag::PartyID, id}, {tag::PartyRole, role}});
  }

  void addParties(FIX::Message& message, const std::string& account) const {
    addParty(message, account, "5");
    addParty(message, pbu, "1");
    addParty(message, "01001", "4001");
  }
};
