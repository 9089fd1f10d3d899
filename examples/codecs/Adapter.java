// Puts a codec under test: gatecert fuzz --protocol sse-auction --codec "java Adapter.java"
// It encodes two messages of SSE TDGW Binary (auction) 0.57, and needs Java 17 and no library.
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

public class Adapter {
    static final String HELLO =
        "\"encode\":[\"Heartbeat\",\"NewOrderSingle\"],\"decimals\":\"scaled\",\"names\":\"camelCase\"";

    public static void main(String[] arguments) throws IOException {
        var input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line = input.readLine(); line != null; line = input.readLine()) {
            Map<String, String> request = members(line);
            String reply;
            try {
                reply = request.get("op").equals("hello") ? HELLO : "\"frame\":\"" + encode(request) + "\"";
            } catch (IllegalArgumentException refusal) {
                reply = "\"error\":\"a value does not fit\"";
            }
            System.out.println("{\"id\":" + request.get("id") + "," + reply + "}");
        }
    }

    // Enough JSON for these two messages, which have no group and no text to escape. Use your own library.
    static final Pattern MEMBER = Pattern.compile("\"(\\w+)\":(?:\"([^\"]*)\"|(\\d+))");

    static Map<String, String> members(String line) {
        var members = new HashMap<String, String>();
        for (Matcher found = MEMBER.matcher(line); found.find(); ) {
            members.put(found.group(1), found.group(2) != null ? found.group(2) : found.group(3));
        }
        return members;
    }

    // 4.1 and 4.3.1. Each parser throws on a number that is out of its range.
    static String encode(Map<String, String> values) {
        ByteBuffer frame = ByteBuffer.allocate(4096);
        frame.putInt(Integer.parseUnsignedInt(values.get("msgType")));
        frame.putLong(Long.parseUnsignedLong(values.get("msgSeqNum")));
        frame.putInt(0);
        if (values.get("message").equals("NewOrderSingle")) {
            frame.putInt(Integer.parseUnsignedInt(values.get("bizId")));
            frame.put(text(values.get("bizPbu"), 8));
            frame.put(text(values.get("clOrdId"), 10));
            frame.put(text(values.get("securityId"), 12));
            frame.put(text(values.get("account"), 13));
            frame.put(uint8(values.get("ownerType")));
            frame.put(text(values.get("side"), 1));
            frame.putLong(Long.parseLong(values.get("price")));
            frame.putLong(Long.parseLong(values.get("orderQty")));
            frame.put(text(values.get("ordType"), 1));
            frame.put(text(values.get("timeInForce"), 1));
            frame.putLong(Long.parseUnsignedLong(values.get("transactTime")));
            frame.put(text(values.get("creditTag"), 2));
            frame.put(text(values.get("clearingFirm"), 8));
            frame.put(text(values.get("branchId"), 8));
            frame.put(text(values.get("userInfo"), 32));
        }
        frame.putInt(12, frame.position() - 16);
        int sum = 0;
        for (int at = 0; at < frame.position(); at++) sum += Byte.toUnsignedInt(frame.get(at));
        frame.putInt(sum % 256);
        return HexFormat.of().formatHex(frame.array(), 0, frame.position());
    }

    static byte[] text(String value, int width) {
        if (value.length() > width) throw new IllegalArgumentException(value);
        return String.format("%-" + width + "s", value).getBytes(StandardCharsets.US_ASCII);
    }

    static byte uint8(String value) {
        int number = Integer.parseInt(value);
        if (number < 0 || number > 255) throw new IllegalArgumentException(value);
        return (byte) number;
    }
}
