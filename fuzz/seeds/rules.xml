<digester-rules><object-create-rule pattern="r" classname="S"/><pattern value="*/b[@k='1']">
<object-create-rule classname="B" paramtypes="a,b" params="x,null" attrname="c"/><call-param-rule paramnumber="0" attrname="k"/>
<call-param-rule pattern="t[2]" paramnumber="1" item="true"/><set-properties-rule><alias attr-name="x:n" prop-name="size"/></set-properties-rule>
<call-method-rule methodname="put" paramcount="2" targetoffset="-1"/><call-param-rule paramnumber="1" from-stack="true"/>
<object-param-rule paramnumber="0" type="int" value="1"/></pattern><pattern value="!r/?"><include class="s"/></pattern>
<pattern value="r/c"><factory-create-rule classname="B" ignore-exceptions="true"/><set-nested-properties-rule/><bean-property-setter-rule pattern="?/tags"/>
<object-create-rule pattern="d" classname="B"/><set-property-rule pattern="d" name="n" value="v"/><set-next-rule pattern="d" methodname="add"/>
<set-top-rule pattern="d" methodname="addB"/></pattern><node-create-rule pattern="*/n" drop-blank-text="true"/><set-root-rule pattern="*/n" methodname="node"/>
<custom-rule pattern="r/*/f" name="n"/></digester-rules>^<r xmlns:x="u"><b k="1" x:n="${v}"><t/><x:t/><t>a</t></b><n> <i/></n></r>
