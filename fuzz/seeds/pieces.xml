<!DOCTYPE a [<!ENTITY two '<t>a</t><a/>'><!ATTLIST leaf n CDATA '9'>]>
<a xmlns="urn:a" n="1"><t>x/></t><!-- </a><a> --><a><a t='>'/><w><i>1</i><i>2</i></w><a>&two;</a></a>
<leaves><leaf/><leaf n="2"><t><![CDATA[</t>]]></t></leaf></leaves><c><leaf/><leaf/></c><e key="k">v</e><e key="l"/>
<a><one><a/><a/></one><names><p>1</p><q/></names><raw>x<b/><b/></raw></a><?pi <a> ?>
<a><m>x<leaf/>y<leaf/></m><note>1<leaf/>2<leaf/></note></a></a>
