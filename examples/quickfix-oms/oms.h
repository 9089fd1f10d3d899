// The QuickFIX application: what STEP adds to a FIX session, the sync, and recovery.
#pragma once

#include <quickfix/Application.h>
#include <quickfix/Session.h>

#include <chrono>
#include <set>

#include "book.h"

class Oms : public FIX::NullApplication {
 public:
  Oms(const Exchange& exchange, Book& book) : exchange(exchange), book(book) {}

  // Sends whatever is due. The main loop calls it.
  void tick() {
    if (!session->isLoggedOn() || session->sentLogout()) return;
    if (link.synced && link.takesOrders) sendRequests();
    // STEP wants a Heartbeat in every idle interval, and QuickFIX sends none while its TestRequest is unanswered.
    if (Clock::now() - link.lastSent >= std::chrono::seconds(session->getHeartBtInt() - 1)) send(compose("0"));
  }

  FIX::Session* session = nullptr;

 private:
  using Clock = std::chrono::steady_clock;

  void onCreate(const FIX::SessionID& id) override { session = FIX::Session::lookupSession(id); }
  void onLogout(const FIX::SessionID&) override { link = {}; }

  void toAdmin(FIX::Message& message, const FIX::SessionID&) override {
    stamp(message);
    if (typeOf(message) == "A") {
      message.setField(tag::HeartBtInt, std::to_string(exchange.facts.heartBtInt));
      message.setField(tag::NextExpectedMsgSeqNum, "1");
      message.setField(tag::DefaultApplExtID, "124");
      message.setField(tag::DefaultCstmApplVerID, exchange.facts.version);
    } else if (typeOf(message) == "5") {
      message.setField(tag::SessionStatus, link.logoutReceived ? exchange.facts.logoutAnswerStatus : "0");
      setInterval("3600");  // Nothing may follow a Logout, not even QuickFIX's own Heartbeat.
    }
  }

  void fromAdmin(const FIX::Message& message, const FIX::SessionID&) noexcept override {
    if (typeOf(message) == "A") setInterval(text(message, tag::HeartBtInt));
    if (typeOf(message) == "5") link.logoutReceived = true;
  }

  void toApp(FIX::Message& message, const FIX::SessionID&) noexcept override { stamp(message); }

  void fromApp(const FIX::Message& message, const FIX::SessionID&) noexcept override {
    const std::string type = typeOf(message);
    if (type == exchange.facts.platformState) {
      const std::string state = text(message, tag::PlatformStatus);
      link.takesOrders = state == "1" || state == "2";
    } else if (type == exchange.facts.streamList) {
      sync(message);
    } else if (type == exchange.facts.refusal) {
      book.record(message);
    } else if (type == "8" || type == "9" || exchange.isOtherReport(message)) {
      takeReport(message);
    }
  }

  void sendRequests() {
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

  void send(FIX::Message message) { session->send(message); }

  void stamp(FIX::Message& message) {
    message.getHeader().setField(tag::MessageEncoding, "GBK");
    link.lastSent = Clock::now();
  }

  // A QuickFIX initiator ignores the interval in the Logon reply, and has no setter for its own.
  void setInterval(const std::string& seconds) {
    const_cast<FIX::HeartBtInt&>(session->getHeartBtInt()).setString(seconds);
  }

  const Exchange& exchange;
  Book& book;
  // What lasts only as long as a connection.
  struct Link {
    bool takesOrders = false, synced = false, recovered = false, logoutReceived = false;
    Clock::time_point lastSent, lastReport;
    std::set<std::string> sentIds;
  } link;
};
