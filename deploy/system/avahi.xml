<?xml version="1.0" standalone="no"?>
<!DOCTYPE service-group SYSTEM "avahi-service.dtd">
<service-group>
  <name replace-wildcards="yes">RigGateway on %h</name>
  <service><type>_@HTTP@._tcp</type><port>@HTTP_PORT@</port></service>
  <service><type>_@MQTT@._tcp</type><port>@MQTT_PORT@</port></service>
</service-group>
