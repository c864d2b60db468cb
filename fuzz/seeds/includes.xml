<node xmlns:c="http://cookxml.sf.net/"><include ctor="part" name="n" c:id="i"><node/></include><include ctor="part#p" setas="first"/>
<include ctor="#x"/><include ctor="self#x" var="w"/><noadd><node id="x"><text setas="name" src="part"/></node></noadd></node>
