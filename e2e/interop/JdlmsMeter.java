import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.ServerSocket;
import java.util.HexFormat;
import org.openmuc.jdlms.AuthenticationMechanism;
import org.openmuc.jdlms.CosemAttribute;
import org.openmuc.jdlms.CosemClass;
import org.openmuc.jdlms.CosemInterfaceObject;
import org.openmuc.jdlms.CosemMethod;
import org.openmuc.jdlms.DlmsServer;
import org.openmuc.jdlms.LogicalDevice;
import org.openmuc.jdlms.SecuritySuite;
import org.openmuc.jdlms.SecuritySuite.EncryptionMechanism;
import org.openmuc.jdlms.SecuritySuite.SecurityPolicy;
import org.openmuc.jdlms.datatypes.DataObject;

/**
 * Meters on jDLMS's public API. Each line of input starts one, and its port is the answer:
 * MECHANISM POLICY PASSWORD EK AK KEK, the last four in hex.
 */
public class JdlmsMeter {
  private static final int CLIENT = 48;

  @CosemClass(id = 1, version = 0)
  public static class Value extends CosemInterfaceObject {
    @CosemAttribute(id = 2)
    private DataObject value;

    Value(String obis, DataObject value) {
      super(obis);
      this.value = value;
    }

    @CosemMethod(id = 1, consumes = DataObject.Type.OCTET_STRING)
    public DataObject echo(DataObject parameter) {
      return parameter;
    }
  }

  public static void main(String[] arguments) throws IOException {
    var input = new BufferedReader(new InputStreamReader(System.in));
    for (String line; (line = input.readLine()) != null; ) {
      System.out.println(start(line.split(" ")));
    }
    System.exit(0);
  }

  private static int start(String[] words) throws IOException {
    var device = new LogicalDevice(1, "JDL00000001", "JDL", 1);
    device.setMasterKey(HexFormat.of().parseHex(words[5]));
    device.addRestriction(CLIENT, security(words));
    device.registerCosemObject(
        new Value("0.0.128.0.1.255", DataObject.newUInteger32Data(4_000_000_000L)),
        new Value("0.0.128.0.2.255", DataObject.newInteger16Data((short) -230)),
        new Value("0.0.128.0.3.255", DataObject.newOctetStringData(new byte[3000])));
    int port = freePort();
    // jDLMS has no setting for the address, so this listens on every interface until the tests end.
    DlmsServer.tcpServerBuilder(port).registerLogicalDevice(device).build();
    return port;
  }

  private static SecuritySuite security(String[] words) {
    var mechanism = AuthenticationMechanism.forId(Integer.parseInt(words[0]));
    var policy = SecurityPolicy.values()[Integer.parseInt(words[1])];
    var builder = SecuritySuite.builder();
    if (mechanism == AuthenticationMechanism.LOW) {
      builder.setPassword(HexFormat.of().parseHex(words[2]));
    }
    if (policy != SecurityPolicy.NOTHING || mechanism.isHlsMechanism()) {
      builder
          .setGlobalUnicastEncryptionKey(HexFormat.of().parseHex(words[3]))
          .setAuthenticationKey(HexFormat.of().parseHex(words[4]))
          .setEncryptionMechanism(EncryptionMechanism.AES_GCM_128);
    }
    return builder.setAuthenticationMechanism(mechanism).setSecurityPolicy(policy).build();
  }

  private static int freePort() throws IOException {
    try (var probe = new ServerSocket(0)) {
      return probe.getLocalPort();
    }
  }
}
