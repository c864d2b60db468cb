<?xml version="1.0" encoding="UTF-8"?>
<maps>
  <entries>
    <entry key="colour" value="green"/>
    <entry key="size" value="large"/>
  </entries>
  <pairs>
    <key>width</key><value>80</value>
    <key>height</key><value>24</value>
  </pairs>
  <hosts>
    <host name="mail" address="192.0.2.25"/>
    <host name="web" address="192.0.2.80"/>
  </hosts>
</maps>
