#include "tests/conference/telephones.h"
#include "tests/support/checks.h"
#include "tests/support/process.h"

namespace scenesound::core::test {

namespace {

std::string sippReply(const std::string& attributes, const std::string& status,
                      const std::string& header)
{
    return "<send " + attributes + "><![CDATA[\nSIP/2.0 " + status +
           "\n[last_Via:]\n[last_From:]\n[last_To:];tag=1\n[last_Call-ID:]\n[last_CSeq:]\n" +
           header + "\nContent-Length: 0\n\n]]></send>";
}

std::string challengeSteps()
{
    return R"(<recv request="REGISTER"/>)" +
           sippReply("", "401 Unauthorized",
                     R"(WWW-Authenticate: Digest realm="test", nonce="47ebe028", qop="auth")");
}

/// The steps of a registrar that knows the login "desk7" with the password "open sesame".
std::string registrarSteps(const std::string& afterwards)
{
    return challengeSteps() +
           R"(<recv request="REGISTER"><action>
                <verifyauth assign_to="isValid" username="desk7" password="open sesame"/>
              </action></recv>
              <nop test="isValid" next="good"/>)" +
           sippReply(R"(next="end")", "403 Forbidden", "Server: test") + R"(<label id="good"/>)" +
           sippReply("", "200 OK", "[last_Contact:]") + afterwards +
           sippReply("", "200 OK", "Server: test") + R"(<label id="end"/><nop/>)";
}

} // namespace

TEST_CASE("it registers with digest authentication, and takes that back at the end")
{
    const std::string unregistration = R"(<recv request="REGISTER"><action>
        <ereg regexp="expires=0" search_in="msg" check_it="true" assign_to="isValid"/>
        </action></recv>)";
    const auto accountAt = [](const Sipp& registrar) {
        return "sip:desk@127.0.0.1:" + std::to_string(registrar.port());
    };

    ScratchDirectory scratch;
    const std::string file = scratch.write("password", "open sesame\r\n");
    for (const bool isInFile : {true, false}) {
        Sipp registrar(registrarSteps(unregistration));
        RunningConference conference("--auth-user desk7 --register " + accountAt(registrar) +
                                         (isInFile ? " --password-file " + file : ""),
                                     isInFile ? "SCENESOUND_SIP_PASSWORD=wrong"
                                              : "SCENESOUND_SIP_PASSWORD='open sesame'");
        CHECK(conference.says("registered as " + accountAt(registrar)));
        conference.finish();
        CHECK(registrar.succeeds());
        CHECK(conference.log() != Containing{"sesame"});
    }

    for (const std::string password : {"SCENESOUND_SIP_PASSWORD=wrong", ""}) {
        const Sipp registrar(registrarSteps(unregistration));
        const ProcessResult result =
            runScenesound({"conference", "--port", "0", "--device", "none", "--duration", "30",
                           "--auth-user", "desk7", "--register", accountAt(registrar)},
                          password);
        CHECK(result.status == 1);
        CHECK(result.errors == Containing{password.empty() ? "401 Unauthorized; give the password"
                                                           : "403 Forbidden; check the name"});
    }
}

TEST_CASE("a password that is refused is sent three times, and no more")
{
    // Any further request within the pause would fail the scenario.
    Sipp registrar(challengeSteps() + challengeSteps() + challengeSteps() + challengeSteps() +
                   R"(<pause milliseconds="300"/>)");
    const ProcessResult result =
        runScenesound({"conference", "--port", "0", "--device", "none", "--duration", "30",
                       "--register", "sip:desk@127.0.0.1:" + std::to_string(registrar.port())},
                      "SCENESOUND_SIP_PASSWORD=wrong");
    CHECK(result.errors == Containing{"401 Unauthorized; check the name and the password"});
    CHECK(registrar.succeeds());
}

} // namespace scenesound::core::test
