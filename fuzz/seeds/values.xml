<node><list id="l" setas="size"><int value="1"/><string text="2"/></list><idref ctor="l" setas="size"/><null setas="name"/>
<env key="k">3</env><map setas="env"><mapentry key="a" value="1"/><mapentry key="b"><set><byte value="1"/></set></mapentry></map>
<items><item v="i"/><value v="j"><![CDATA[<]]>&#233;<!-- c --><?pi?></value></items><size>4</size></node>
