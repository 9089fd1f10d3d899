// SZSE STEP trading 1.32. The numbers in comments are sections of SZSE's interface development guide 1.00.
#pragma once

#include "exchange.h"

class Szse : public Exchange {
 public:
  explicit Szse(const std::string& pbu) : Exchange(document(), pbu) {
    declareGroup({"D", "F", "8", "9", "j", "S", "AI", "AJ", "U002", "U005", "U007", "U009"}, tag::NoPartyIDs,
                 {tag::PartyID, tag::PartyIDSource, tag::PartyRole, 802, 523, 803});
    declareGroup({"U104"}, tag::NoPartitions, {tag::PartitionNo});
    // Other businesses' reports share the streams, and QuickFIX rejects a tag that repeats outside a group.
    // These groups are never read, so each simply lists its nested groups' tags too.
    declareGroup({"R", "AE", "AR"}, tag::NoRootPartyIDs, {1117, 1118, 1119, 1120, 1121, 1122});
    declareGroup({"AE", "AR"}, tag::NoSides, {54, 1009, 1597, 10246, 10247, 453, 448, 447, 452, 802, 523, 803});
    declareGroup({"8"}, tag::NoLegs, {602, 603, 624, 685});
    declareGroup({"8", "AE", "AR"}, 8902, {309, 305, 8903, 8904, 10195, 10206, 10241});  // Securities
    declareGroup({"8", "R", "S", "AI"}, 10232, {539, 524, 525, 538, 804, 545, 805});     // Counterparties
    declareGroup({"R"}, 10223, {10224});                                                 // Counterparty PBUs
    declareGroup({"AI"}, 10199, {117, 10225, 10226});                                    // Quotes
    declareGroup({"AE", "AR"}, 10193, {10194});                                          // Baskets
    declareGroup({"U009"}, 10186, {10187, 10188});                                       // Margin items
  }

  // 6.1.1.1, with the market orders of 4.2.3 and the margin flags of 4.2.8
  FIX::Message order(const Terms& terms) const override {
    auto order = compose("D", {{tag::ApplID, terms.at("BizID")},
                               {tag::OrdType, terms.at("OrdType")},
                               {tag::Side, terms.at("Side")},
                               {tag::OwnerType, "1"},
                               {tag::TransactTime, now()},
                               {tag::SecurityID, terms.at("SecurityID")},
                               {tag::SecurityIDSource, "102"},
                               {tag::OrderQty, terms.at("OrderQty")}});
    if (terms.at("OrdType") == "2") {
      order.setField(tag::Price, terms.at("Price"));
    } else {
      order.setField(tag::TimeInForce, terms.at("TimeInForce"));
      order.setField(tag::MaxPriceLevels, terms.at("MaxPriceLevels"));
      order.setField(tag::MinQty, terms.at("MinQty"));
    }
    if (terms.at("BizID") == "010")
      order.setField(tag::CashMargin, terms.count("CreditTag") ? terms.at("CreditTag") : "1");
    addParty(order, pbu, "C", "1");
    addParty(order, terms.at("Account"), "5", "5");
    addParty(order, "AA", "D", "4001");
    return order;
  }

  // 6.1.1.4
  FIX::Message cancel(const FIX::Message& order) const override {
    auto cancel = compose("F", {{tag::OrigClOrdID, text(order, tag::ClOrdID)}, {tag::TransactTime, now()}});
    for (int same : {tag::ApplID, tag::OwnerType, tag::Side, tag::SecurityID, tag::SecurityIDSource, tag::OrderQty})
      cancel.setField(same, text(order, same));
    addParty(cancel, pbu, "C", "1");
    return cancel;
  }

  std::vector<Stream> streams(const FIX::Message& info) const override {
    std::vector<Stream> streams;
    for (const auto& partition : column(info, tag::NoPartitions, tag::PartitionNo)) streams.push_back({"", partition});
    return streams;
  }

  Stream streamOf(const FIX::Message& report) const override { return {"", text(report, tag::PartitionNo)}; }

  bool isOtherReport(const FIX::Message& message) const override { return message.isSetField(ReportIndex); }

  FIX::Message sync(const std::map<Stream, long long>& firstWanted) const override {
    auto sync = compose("U101");
    for (const auto& wanted : firstWanted)
      addEntry(sync, tag::NoPartitions,
               {{tag::PartitionNo, wanted.first.partition}, {ReportIndex, std::to_string(wanted.second)}});
    return sync;
  }

 private:
  enum { ReportIndex = 10179 };

  static Facts document() {
    Facts facts;
    facts.targetCompId = "TGW";
    facts.version = "STEP1.20_SZ_1.11";
    facts.heartBtInt = 5;
    facts.platformState = "U102";
    facts.streamList = "U104";
    facts.refusal = "j";
    facts.reportIndex = ReportIndex;
    facts.refusedId = tag::BusinessRejectRefID;
    facts.refusalCode = tag::BusinessRejectReason;
    facts.duplicateCode = "20099";
    facts.logoutAnswerStatus = "4";  // 8.3
    return facts;
  }

  static std::string now() { return beijingNow("%Y%m%d-%H:%M:%S.000"); }

  static void addParty(FIX::Message& message, const std::string& id, const char* source, const char* role) {
    addEntry(message, tag::NoPartyIDs, {{tag::PartyID, id}, {tag::PartyIDSource, source}, {tag::PartyRole, role}});
  }
};
