// SSE TDGW STEP, for bonds and for the auction. The numbers in comments are sections of the bond document.
#pragma once

#include "exchange.h"

// Where the documents differ.
struct SseEdition {
  std::string protocol, name;
  std::string orderReject;  // MsgType
  int reportIndex;          // Tag
};

// The first of each protocol is its default.
const SseEdition sseEditions[] = {{"sse-bond-step", "1.80", "U104", 10079},
                                  {"sse-bond-step", "1.94", "j", 10179},
                                  {"sse-auction-step", "0.57", "j", 10179},
                                  {"sse-auction-step", "0.58", "j", 10179}};

class Sse : public Exchange {
 public:
  Sse(const SseEdition& edition, const std::string& pbu)
      : Exchange(document(edition), pbu), auction(edition.protocol == "sse-auction-step") {
    declareGroup({"D", "F", "8", "9", edition.orderReject}, tag::NoPartyIDs, {tag::PartyID, tag::PartyRole});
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
                               {tag::OwnerType, auction ? "0" : "1"},
                               {tag::Side, terms.at("Side")},
                               {tag::Price, terms.at("Price")},
                               {tag::OrderQty, terms.at("OrderQty")},
                               {tag::OrdType, termOrSpace(terms, "OrdType")},
                               {tag::TimeInForce, terms.at("TimeInForce")},
                               {tag::TransactTime, now()}});
    if (terms.count("CreditTag")) order.setField(tag::CashMargin, termOrSpace(terms, "CreditTag"));
    addParties(order, terms.at("Account"), branch());
    addParty(order, termOrSpace(terms, "ClearingFirm"), "4");
    if (auction) addParty(order, " ", "30");  // Reserved
    return order;
  }

  // 4.3.2
  FIX::Message cancel(const FIX::Message& order) const override {
    auto cancel = compose("F", {{tag::OrigClOrdID, text(order, tag::ClOrdID)}, {tag::TransactTime, now()}});
    for (int same : {tag::ApplID, tag::SecurityID, tag::OwnerType}) cancel.setField(same, text(order, same));
    // The auction has no use for a cancel's side, account or branch.
    cancel.setField(tag::Side, auction ? " " : text(order, tag::Side));
    addParties(cancel, auction ? " " : party(order, "5"), auction ? " " : branch());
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
  enum { EndReportIndex = 8563 };
  const bool auction;

  static Facts document(const SseEdition& edition) {
    Facts facts;
    facts.targetCompId = "TDGW";
    facts.version = "STEP1.20_SH_" + edition.name;
    facts.heartBtInt = 30;
    facts.platformState = "U109";
    facts.streamList = "U108";
    facts.refusal = edition.orderReject;
    facts.reportIndex = edition.reportIndex;
    facts.refusedId = tag::ClOrdID;
    facts.refusalCode = tag::OrdRejReason;
    facts.duplicateCode = "11270";
    facts.logoutAnswerStatus = "0";
    return facts;
  }

  // 4.1.1: ntime counts in 100 ns.
  static std::string now() { return beijingNow("%H%M%S0000000"); }

  static std::string branch() { return "01001"; }

  // 4.1.2: empty text is one space.
  static std::string termOrSpace(const Terms& terms, const std::string& name) {
    const auto term = terms.find(name);
    return term == terms.end() || term->second.empty() ? " " : term->second;
  }

  static void addParty(FIX::Message& message, const std::string& id, const std::string& role) {
    addEntry(message, tag::NoPartyIDs, {{tag::PartyID, id}, {tag::PartyRole, role}});
  }

  void addParties(FIX::Message& message, const std::string& account, const std::string& branchId) const {
    addParty(message, account, "5");
    addParty(message, pbu, "1");
    addParty(message, branchId, "4001");
  }
};
