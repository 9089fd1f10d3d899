// The command line, QuickFIX's settings, and one loop for the session and the driver.
#include <poll.h>
#include <quickfix/SocketInitiator.h>
#include <unistd.h>

#include <iostream>
#include <memory>

#include "driver.h"
#include "sse.h"
#include "szse.h"

static std::unique_ptr<Exchange> exchangeFor(const std::string& protocol, const std::string& edition,
                                             const std::string& pbu) {
  if (protocol == "szse-step" && (edition.empty() || edition == "1.32")) return std::make_unique<Szse>(pbu);
  std::string known = "szse-step 1.32";
  for (const SseEdition& sse : sseEditions) {
    if (protocol == sse.protocol && (edition.empty() || edition == sse.name)) return std::make_unique<Sse>(sse, pbu);
    known += ", " + sse.protocol + " " + sse.name;
  }
  throw std::runtime_error(protocol + " " + edition + " is not one of " + known);
}

// The day turns at 16:00 UTC, midnight in Beijing. QuickFIX counts whole seconds, so a LogoutTimeout of 6 waits 5.
static FIX::SessionSettings settingsFor(const Exchange& exchange, const std::string& port) {
  std::stringstream text;
  text << R"(
[DEFAULT]
ConnectionType=initiator
ReconnectInterval=1
[SESSION]
BeginString=FIXT.1.1
DefaultApplVerID=FIX.5.0SP2
SenderCompID=QUICKFIX
SocketConnectHost=127.0.0.1
SocketNodelay=Y
StartTime=16:00:00
EndTime=16:00:00
ResetOnLogon=Y
LogoutTimeout=6
UseDataDictionary=N
)";
  text << "TargetCompID=" << exchange.facts.targetCompId << "\nHeartBtInt=" << exchange.facts.heartBtInt
       << "\nSocketConnectPort=" << port << "\n";
  return FIX::SessionSettings(text);
}

static void run(const Exchange& exchange, const std::string& port, const std::string& folder) {
  // Standard output is the driver's, so QuickFIX's screen log goes to standard error.
  std::ostream answers(std::cout.rdbuf(std::cerr.rdbuf()));
  FIX::ScreenLogFactory log(true, true, true);
  FIX::MemoryStoreFactory store;  // Sequence numbers start again on every connection.
  Book book(exchange, folder);
  Oms oms(exchange, book);
  FIX::SocketInitiator initiator(oms, store, settingsFor(exchange, port), log);
  FIX::DataDictionaryProvider dictionaries;
  const auto groups = std::make_shared<FIX::DataDictionary>(exchange.dictionary);
  dictionaries.addApplicationDataDictionary(FIX::ApplVerID("9"), groups);
  oms.session->setDataDictionaryProvider(dictionaries);

  for (std::string input;;) {
    initiator.poll();
    oms.tick();
    pollfd driver{STDIN_FILENO, POLLIN, 0};
    if (poll(&driver, 1, 20) < 1) continue;
    char bytes[4096];
    const ssize_t count = read(STDIN_FILENO, bytes, sizeof bytes);
    if (count < 1) return;
    input.append(bytes, count);
    for (size_t end; (end = input.find('\n')) != std::string::npos; input.erase(0, end + 1))
      answers << answer(input.substr(0, end), exchange, book, oms) << std::endl;
  }
}

int main(int argc, char** argv) {
  try {
    if (argc != 5 && argc != 6) throw std::runtime_error("usage: oms PROTOCOL PBU PORT FOLDER [EDITION]");
    run(*exchangeFor(argv[1], argc == 6 ? argv[5] : "", argv[2]), argv[3], argv[4]);
  } catch (const std::exception& error) {
    std::cerr << "oms: " << error.what() << "\n";
    return 2;
  }
}
