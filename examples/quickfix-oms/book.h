// The day's requests and report streams. A message is in the journal before it changes anything.
#pragma once

#include <fstream>
#include <stdexcept>

#include "exchange.h"

inline long long thousandths(const std::string& quantity) {
  const size_t point = std::min(quantity.find('.'), quantity.size());
  return std::stoll(quantity.substr(0, point) + (quantity + "0000").substr(point + 1, 3));
}

// A new order or a cancel.
struct Request {
  FIX::Message message;
  std::string status = "pending";
  long long filled = 0;  // In thousandths
  long long lapsed = 0;  // What the exchange cancelled as the order came in
  bool sent = true;      // Perhaps before a restart

  std::string statusOnceAccepted() const {
    if (filled + lapsed < thousandths(text(message, tag::OrderQty))) return "open";
    return lapsed > 0 ? "cancelled" : "filled";
  }
};

class Book {
 public:
  // The journal has a FIX message on each line. Its name gives the day, and the version of that format.
  Book(const Exchange& exchange, const std::string& folder) : exchange(exchange) {
    const std::string path = folder + beijingNow("/%Y%m%d.v1.fix");
    std::ifstream stored(path);
    for (std::string line; std::getline(stored, line);) apply(FIX::Message(line, exchange.dictionary));
    journal.open(path, std::ios::app);
    if (!journal) throw std::runtime_error("cannot write " + path);
  }

  // Gives the request a ClOrdID that has not been used today.
  void enter(FIX::Message request) {
    const std::string id = "Q" + std::to_string(100000001 + requests.size());
    request.setField(tag::ClOrdID, id);
    record(request);
    requests.at(id).sent = false;
  }

  void record(const FIX::Message& message) {
    if (!(journal << message.toString() << std::endl)) throw std::runtime_error("cannot write the journal");
    apply(message);
  }

  long long firstLacking(const Stream& stream) { return lastIndex[stream] + 1; }
  long long indexOf(const FIX::Message& report) const { return std::stoll(text(report, exchange.facts.reportIndex)); }

  std::map<std::string, Request> requests;

 private:
  void apply(const FIX::Message& message) {
    const std::string type = typeOf(message);
    if (type == "D" || type == "F") requests[text(message, tag::ClOrdID)].message = message;
    else if (type == exchange.facts.refusal) applyRefusal(message);
    else applyReport(message);
  }

  void applyRefusal(const FIX::Message& refusal) {
    // A copy that is refused as a duplicate shows that the original arrived, and its report will follow.
    if (text(refusal, exchange.facts.refusalCode) == exchange.facts.duplicateCode) return;
    const auto request = requests.find(text(refusal, exchange.facts.refusedId));
    if (request != requests.end() && request->second.status == "pending") request->second.status = "rejected";
  }

  void applyReport(const FIX::Message& report) {
    lastIndex[exchange.streamOf(report)] = indexOf(report);
    if (typeOf(report) != "8" && typeOf(report) != "9") return;
    const std::string execType = text(report, tag::ExecType);
    // The cancel may have come from another system.
    Request* cancelled = execType == "4" ? ours(report, tag::OrigClOrdID) : nullptr;
    if (cancelled) cancelled->status = "cancelled";
    Request* request = ours(report, tag::ClOrdID);
    if (!request) return;
    if (typeOf(report) == "9" || execType == "8") {
      if (request->status == "pending") request->status = "rejected";
    } else if (execType == "0") {
      // SSE auction, appendix 5: the acknowledgement gives what a best-five-then-cancel order will not trade.
      if (text(request->message, tag::OrdType) == "1") request->lapsed = thousandths(text(report, tag::CxlQty));
      request->status = request->statusOnceAccepted();
    } else if (execType == "F") {
      request->filled += thousandths(text(report, tag::LastQty));
      request->status = request->statusOnceAccepted();
    } else if (execType == "4") {
      request->status = "cancelled";
    }
  }

  // Another PBU or another business may have used the same id, as SZSE's repo maturities do.
  Request* ours(const FIX::Message& report, int idTag) {
    const auto request = requests.find(text(report, idTag));
    if (request == requests.end() || party(report, "1") != exchange.pbu) return nullptr;
    return text(report, tag::ApplID) == text(request->second.message, tag::ApplID) ? &request->second : nullptr;
  }

  const Exchange& exchange;
  std::ofstream journal;
  std::map<Stream, long long> lastIndex;
};
