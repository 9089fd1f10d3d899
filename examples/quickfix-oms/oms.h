// The QuickFIX application: what STEP adds to a FIX session, the sync, and recovery.
#pragma once

#include <quickfix/Application.h>
#include <quickfix/Session.h>

#include <chrono>

#include "book.h"

class Oms : public FIX::NullApplication {
 public:
  Oms(const Exchange& exchange, Book& book) : exchange(exchange), book(book) {}

  // Sends whatever is due. The main loop calls it.
  void tick() {
    if (!session->isLoggedOn() || session->sentLogout() || !link.synced || !link.takesOrders) return;
    // Reports are recovered first, so that only what is still unconfirmed goes out again.
    const bool resend = !link.recovered && Clock::now() - link.lastReport > std::chrono::seconds(1);
    for (auto& entry : book.requests) {
      Request& request = entry.second;
      if (request.sent && !(resend && request.status == "pending" && !link.sentIds.count(entry.first))) continue;
      request.sent = true;
      link.sentIds.insert(entry.first);
      send(request.message);
    }
    if (resend) link.recovered = true;
  }

  FIX::Session* session = nullptr;

 private:
  using Clock = std::chrono::steady_clock;

  void onCreate(const FIX::SessionID& id) override { session = FIX::Session::lookupSession(id); }
  void onLogout(const FIX::SessionID&) override { link = {}; }

  void toAdmin(FIX::Message& message, const FIX::SessionID&) override {
    message.getHeader().setField(tag::MessageEncoding, "GBK");
    if (typeOf(message) == "A") {
      message.setField(tag::HeartBtInt, std::to_string(exchange.facts.heartBtInt));
      message.setField(tag::NextExpectedMsgSeqNum, "1");
      message.setField(tag::DefaultApplExtID, "124");
      message.setField(tag::DefaultCstmApplVerID, exchange.facts.version);
    } else if (typeOf(message) == "5") {
      message.setField(tag::SessionStatus, link.logoutReceived ? exchange.facts.logoutAnswerStatus : "0");
    }
  }

  void fromAdmin(const FIX::Message& message, const FIX::SessionID&) noexcept override {
    if (typeOf(message) == "A") {
      // The interval in the reply rules. A QuickFIX initiator keeps its own, and has no setter for it.
      const_cast<FIX::HeartBtInt&>(session->getHeartBtInt()).setString(text(message, tag::HeartBtInt));
    } else if (typeOf(message) == "5") {
      link.logoutReceived = true;
    }
  }

  void fromApp(const FIX::Message& message, const FIX::SessionID&) noexcept override {
    const std::string type = typeOf(message);
    if (type == exchange.facts.platformState) {
      const std::string state = text(message, tag::PlatformStatus);
      link.takesOrders = state == "1" || state == "2";
    } else if (type == exchange.facts.streamList) {
      sync(message);
    } else if (type == exchange.facts.refusal) {
      book.record(message);
    } else if (type == "8" || type == "9") {
      takeReport(message);
    }
  }

  void sync(const FIX::Message& streamList) {
    std::map<Stream, long long> firstWanted;
    for (const Stream& stream : exchange.streams(streamList)) firstWanted[stream] = book.firstLacking(stream);
    send(exchange.sync(firstWanted));
    link.synced = true;
    link.lastReport = Clock::now();
  }

  // A repeat is dropped. After a gap, the next session's sync asks for what is missing.
  void takeReport(const FIX::Message& report) {
    link.lastReport = Clock::now();
    const long long wanted = book.firstLacking(exchange.streamOf(report));
    if (book.indexOf(report) == wanted) book.record(report);
    else if (book.indexOf(report) > wanted) session->disconnect();
  }

  void send(FIX::Message message) {
    message.getHeader().setField(tag::MessageEncoding, "GBK");
    session->send(message);
  }

  const Exchange& exchange;
  Book& book;
  // What lasts only as long as a connection.
  struct Link {
    bool takesOrders = false, synced = false, recovered = false, logoutReceived = false;
    Clock::time_point lastReport;
    std::set<std::string> sentIds;
  } link;
};
